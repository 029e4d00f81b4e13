// All that a check learns of a user's config before any fault.
import { displayPath } from "../catalog/text-file.ts";
import type { Activity } from "../runtime/runtime.ts";
import { withoutQuote } from "../trial/sample-text.ts";
import { type Calm, calmRun, calmSchedule } from "./calm-run.ts";
import { type Expectations, unmetBy } from "./expectations.ts";
import { entryOfUnmet, entryOfUnrouted, type Reporting } from "./failure-entries.ts";
import { OutFolder } from "./out-folder.ts";
import { partsOf } from "./parts.ts";
import { missingPlugin, versionNotes } from "./prepare.ts";
import { routesOf } from "./route-table.ts";
import { Secrets } from "./secrets.ts";
import type { Found } from "./summary.ts";
import { type LineFate, traceLines } from "./survey/lines.ts";
import { survey } from "./survey/survey.ts";
import { SurveyError } from "./survey/watch.ts";
import { type ConfigTarget, checkedRoutes, withConfig } from "./target.ts";
import type { Setup } from "./trials.ts";

export interface ExploreRequest extends Pick<Reporting, "allowed" | "commandFor"> {
  ignored: string[];
  expected: Expectations | undefined;
  out: string;
}

/** A config may put one of its secrets into a line. Words that the line had already are the user's own. */
function withoutSecrets({ hideInOutput }: ConfigTarget, { arrivals, ...fate }: LineFate): LineFate {
  const hidden = (word: string) => (fate.before.includes(word) || !/\d/.test(word) ? word : hideInOutput(word));
  return {
    ...fate,
    arrivals: arrivals.map(({ output, after }) => ({ output, after: after?.replace(/[\w+/-]{6,}/g, hidden) ?? null })),
  };
}

async function learn(
  given: ConfigTarget,
  request: ExploreRequest,
  setup: Setup,
  activity: Activity,
  found: Found,
): Promise<Found> {
  const { signal } = activity;
  activity.status("Learning the routes");
  const surveyed = await survey(given, setup, signal);
  activity.status("A calm run, with no fault");
  // Both are awaited, so that neither is left running.
  const [traced, calmed] = await Promise.allSettled([
    traceLines(surveyed.target, setup, signal),
    checkedRoutes(surveyed.target.userConfig).length > 0 ? calmRun(surveyed.target, setup, signal) : undefined,
  ]);
  if (traced.status === "rejected") throw traced.reason;
  if (calmed.status === "rejected") throw calmed.reason;
  const calm: Calm | undefined = calmed.value;
  const target = (calm?.target ?? surveyed.target) as ConfigTarget;
  const { userConfig } = target;
  const [{ fates }, { logFile, silence }] = [traced.value, surveyed];
  const isSilent =
    !silence &&
    userConfig.inputs.some(({ name, tag }) => !tag && !userConfig.routes.some(({ input }) => input === name));
  const parts = partsOf(userConfig, {
    ignored: request.ignored,
    hide: hideVariables(target),
    fates: setup.sample && fates,
    whyNone: calm?.record.run.verdict === "error" ? "the calm run has no verdict" : undefined,
  });
  const unmet = request.expected ? unmetBy(request.expected, traced.value, userConfig) : [];
  const unrouted = parts.inputs.filter(({ name }) => parts.unrouted.includes(name));
  const file =
    unmet.length + unrouted.length > 0 ? new OutFolder(request.out, target).writeCase(calmSchedule(target)) : "";
  const reporting = { ...request, target };
  const failures = [
    ...unrouted.map((input) => entryOfUnrouted(reporting, file, input)),
    ...(unmet.length > 0 ? [entryOfUnmet(reporting, file, unmet)] : []),
  ];
  return {
    ...found,
    ...{ target, parts, calm, failures },
    notes: [
      ...found.notes,
      ...(isSilent && logFile && unrouted.length === 0
        ? [`The shipper's log may say why no event came through: ${displayPath(logFile)}`]
        : []),
    ],
    routes: routesOf(userConfig, surveyed, calm, setup.sample && { lines: setup.sample.lines, fates }),
    lines: fates.map((fate) => withoutSecrets(target, fate)),
    broken: failures.length === 0 && !fates.some(({ arrivals }) => arrivals.length > 0) ? surveyed.silence : undefined,
  };
}

/** A label is a name, and no secret, unless a variable of the user's fills it in. */
const hideVariables = ({ userConfig }: ConfigTarget) => new Secrets({}, userConfig.layout.variables.given).hideInReport;

export async function explore(
  target: ConfigTarget,
  request: ExploreRequest,
  setup: Setup,
  activity: Activity,
): Promise<Found> {
  const notes = [...target.userConfig.layout.notes, ...versionNotes(target, setup.prepared)];
  const nothing: Found = { target, notes, routes: [], lines: [], failures: [], patch: null };
  const found = await learn(target, request, setup, activity, nothing).catch((error): Found => {
    if (!(error instanceof SurveyError)) throw error;
    const known = { ignored: request.ignored, hide: hideVariables(target), whyNone: "the shipper did not run" };
    const parts = partsOf(target.userConfig, known);
    const reason = missingPlugin(target, setup.prepared, error.log) ?? error.message;
    return {
      ...nothing,
      target: withConfig(target, { routes: [] }),
      parts,
      broken: { reason, logFile: error.logFile },
    };
  });
  // The shipper's log may quote the sample.
  return found.broken && setup.sample
    ? { ...found, broken: { ...found.broken, reason: withoutQuote(found.broken.reason) } }
    : found;
}
