// `check --rate --outage`: what a config needs at the user's own rate, and how long an outage it survives.

import { sum } from "simple-statistics";
import { RunError } from "../../errors.ts";
import { roundedUp } from "../../formats/limits.ts";
import { formatCount, formatDuration } from "../../results/format.ts";
import { groupBy } from "../../results/group-by.ts";
import type { Activity } from "../../runtime/runtime.ts";
import { applyCures, stateFolderOf, withChangedFiles } from "../cure/apply.ts";
import { writePatch } from "../cure/patch.ts";
import type { OutFolder } from "../out-folder.ts";
import { type ConfigTarget, checkedRoutes, type Target } from "../target.ts";
import type { Setup } from "../trials.ts";
import { isBroken } from "../tried.ts";
import type { OutageFigures, Sizing } from "./figures.ts";
import { type Load, limitsOf } from "./limits.ts";
import {
  type Bench,
  type Measured,
  measureFullSpeed,
  measureOutage,
  measureSteady,
  withManyContainers,
} from "./measure.ts";
import { type OutageRun, readOutage } from "./outage-run.ts";
import { project } from "./project.ts";
import { delaySecondsOf, loadOf, steadyFigures } from "./steady.ts";
import { hasOutage } from "./text.ts";

export interface SizingRequest {
  rate: number;
  askedSeconds: number;
  /** The longest outage that is really run. */
  mostSeconds: number;
}

export interface Sized {
  sizing: Sizing;
  /** For the page. */
  runs: { title: string; run: OutageRun }[];
  patch: string | null;
  notes: string[];
}

/** After an outage that did harm, so many shorter ones are tried, each this share of what it seemed to survive. */
const SHORTER = { tries: 2, share: 0.8 };
/** A disk buffer takes about so much for each byte of logs, until one has been measured. Any gets this much to spare. */
const [GUESSED_DISK_RATIO, SPARE] = [1.6, 1.3];
const PATCH_TRIES = 2;
const POD_SPARE = 1.25;

interface Stage extends Bench, SizingRequest {
  activity: Activity;
  load: Load;
  delaySeconds: number;
  sparePerSecond: number;
}

async function reliably(measure: () => Promise<Measured>): Promise<Measured> {
  const first = await measure();
  const measured = isBroken(first) ? await measure() : first;
  if (isBroken(measured)) throw new RunError(measured.run.reasons.join(" "));
  return measured;
}

async function findOutage(target: Target, stage: Stage): Promise<{ figures: OutageFigures; runs: OutageRun[] }> {
  const { activity, rate, load, delaySeconds, askedSeconds, mostSeconds, sparePerSecond } = stage;
  const usualBacklog = rate * sum(load.routes.map(({ share }) => share)) * Math.ceil(delaySeconds + 1);
  const runs: OutageRun[] = [];
  for (let seconds = Math.min(askedSeconds, mostSeconds); seconds >= 1 && runs.length <= SHORTER.tries; ) {
    activity.status(`An outage of ${formatDuration(seconds * 1000)}`);
    const run = readOutage(
      await reliably(() => measureOutage(target, stage, seconds, delaySeconds)),
      seconds,
      rate,
      usualBacklog,
    );
    runs.push(run);
    seconds = run.harm ? Math.floor(SHORTER.share * run.harm.afterSeconds) : 0;
  }
  const [survived, failed] = [runs.find(({ harm }) => !harm), runs.findLast(({ harm }) => harm)];
  const limits = target.userConfig && limitsOf(target.userConfig, load, survived ?? failed);
  return { runs, figures: project({ askedSeconds, survived, failed, limits, sparePerSecond }) };
}

/** Whether it survives the outage, even at the low end of a projection. */
const reaches = ({ outageSecondsSurvived, projections }: OutageFigures, seconds: number) =>
  (projections.outageSecondsSurvived?.[0] ?? outageSecondsSurvived) >= seconds;

/** Undefined if nothing is amiss. */
export function outcomeOf(sizing: Sizing): "fail" | "incomplete" | undefined {
  if (!hasOutage(sizing)) return "fail";
  if (reaches(sizing, sizing.outageSecondsAsked)) return undefined;
  return sizing.givesWay && sizing.outageSecondsSurvived < sizing.outageSecondsAsked ? "fail" : "incomplete";
}

/** The first try guesses how much disk an event takes, and a second knows it. */
async function findPatch(target: ConfigTarget, stage: Stage, known: OutageRun | undefined) {
  const { userConfig } = target;
  const { load, rate, askedSeconds } = stage;
  const routes = checkedRoutes(userConfig);
  const shareOf = (output: string) =>
    sum(load.routes.filter((route) => route.output === output).map(({ share }) => share));
  const outputs = groupBy(routes, ({ output }) => output.name).flatMap(([first]) =>
    (first?.output.parts ?? []).map((part) => [part, rate * shareOf(first?.output.name ?? "")] as const),
  );
  let found:
    | ({ settings: string; changed: Record<string, string> } & Awaited<ReturnType<typeof findOutage>>)
    | undefined;
  for (let tries = 0, run = known; tries < PATCH_TRIES && !(found && reaches(found.figures, askedSeconds)); tries++) {
    const measuredBytes = (run?.growth.diskBytes?.perSecond ?? 0) / rate;
    const cures = (
      userConfig.layout.config.outage?.settingsFor({
        seconds: askedSeconds,
        inputs: [...new Set(routes.flatMap(({ input }) => input.parts))],
        outputs: new Map(outputs),
        eventBytes: SPARE * Math.max(measuredBytes, GUESSED_DISK_RATIO * load.eventBytes),
        stateFolder: stateFolderOf(userConfig),
      }) ?? []
    ).filter(({ settings }) => settings.length > 0);
    const changed = cures.length > 0 ? applyCures(userConfig, cures) : undefined;
    if (!changed || JSON.stringify(changed) === JSON.stringify(found?.changed)) break;
    const settings = cures.map(({ text, cost }) => `${text} ${cost}`.trim()).join(" ");
    found = { settings, changed, ...(await findOutage(withChangedFiles(target, changed), stage)) };
    run = found.runs[0];
  }
  return found;
}

function podFor(
  { cpuCores, memoryBytes }: Pick<Sizing, "cpuCores" | "memoryBytes">,
  figures: OutageFigures,
): Sizing["pod"] {
  const most = (name: "memoryPeakBytes" | "diskPeakBytes") => figures.projections[name]?.[1] ?? figures[name] ?? 0;
  const inMebibytes = (bytes: number) => roundedUp(Math.max(1, (POD_SPARE * bytes) / 2 ** 20)) * 2 ** 20;
  if (cpuCores === null || memoryBytes === null) return null;
  return {
    cpuRequest: roundedUp(Math.max(10, POD_SPARE * cpuCores * 1000)) / 1000,
    memoryRequestBytes: inMebibytes(memoryBytes),
    memoryLimitBytes: inMebibytes(Math.max(memoryBytes, most("memoryPeakBytes"))),
    diskBytes: inMebibytes(most("diskPeakBytes")),
  };
}

/** One trial runs at a time, as each is measured. Throws a RunError if one cannot be carried out. */
export async function size(
  given: Target,
  request: SizingRequest,
  setup: Setup,
  out: OutFolder,
  activity: Activity,
): Promise<Sized> {
  const target = withManyContainers(given);
  const { rate, askedSeconds } = request;
  const bench = { setup, rate, signal: activity.signal };
  activity.status(`A steady run at ${formatCount(rate)} events/s`);
  const steady = await reliably(() => measureSteady(target, bench));
  const load = loadOf(steady, rate);
  const delaySeconds = delaySecondsOf(steady);
  const figures = steadyFigures(target, steady, load);
  activity.status("A run at full speed");
  const fastest = (await measureFullSpeed(target, bench, figures.keepsUp ? delaySeconds : 0)).run.eventsPerSecond;
  const copies = sum(load.routes.map(({ share }) => share));
  const mostEventsPerSecond = fastest && copies ? Math.round(fastest / copies) : null;
  const sizing: Sizing = {
    ...figures,
    mostEventsPerSecond,
    outageSecondsAsked: askedSeconds,
    patched: null,
    pod: null,
  };
  if (!figures.keepsUp) return { sizing, runs: [], patch: null, notes: [] };

  const stage = { ...bench, ...request, activity, load, delaySeconds, sparePerSecond: (fastest ?? 0) - rate * copies };
  const own = await findOutage(target, stage);
  const titled = (whose: string, runs: OutageRun[]) =>
    runs.map((run) => ({ title: `${whose}: an outage of ${formatDuration(run.seconds * 1000)}`, run }));
  const sized: Sized = {
    sizing: { ...sizing, ...own.figures },
    runs: titled("Your config", own.runs),
    patch: null,
    notes: [],
  };
  if (reaches(own.figures, askedSeconds))
    return { ...sized, sizing: { ...sized.sizing, pod: podFor(figures, own.figures) } };

  const { userConfig } = target;
  const cured = userConfig && own.figures.givesWay && (await findPatch({ ...target, userConfig }, stage, own.runs[0]));
  if (!cured)
    return {
      ...sized,
      notes: own.figures.givesWay ? ["Weir knows no settings with which it would survive longer."] : [],
    };
  const patched = { ...cured.figures, settings: cured.settings };
  const runs = [...sized.runs, ...titled("With the patch", cured.runs)];
  if (cured.figures.outageSecondsSurvived <= own.figures.outageSecondsSurvived)
    return { ...sized, runs, notes: [`It survived no longer with this: ${cured.settings}`] };
  const { patch, apply } = writePatch({ ...target, userConfig }, cured.changed, out);
  activity.status("A steady run with the patch");
  const withPatch = await reliably(() =>
    measureSteady(withChangedFiles({ ...target, userConfig }, cured.changed), bench),
  );
  const pod = reaches(patched, askedSeconds) ? podFor(steadyFigures(target, withPatch, load), patched) : null;
  return {
    sizing: { ...sized.sizing, patched, pod },
    runs,
    patch,
    notes: patch ? [`The patch has these settings. ${apply}`] : [],
  };
}
