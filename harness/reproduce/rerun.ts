import { parseCount, within } from "../../containers/common/units.ts";
import type { Catalog } from "../catalog/catalog.ts";
import { checkLicense } from "../catalog/license.ts";
import type { Sample } from "../catalog/sample.ts";
import { UsageError } from "../errors.ts";
import { placeWorkers } from "../plan/placement.ts";
import type { Pair, PlanOptions } from "../plan/plan.ts";
import { replan } from "../plan/replan.ts";
import { render } from "../render/render.ts";
import { PLACEHOLDERS } from "../render/wiring.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import type { Row } from "../results/schema.ts";
import { isMeasurement } from "../results/statistics.ts";
import type { SubjectChoice } from "../runtime/runtime.ts";
import { choiceFor } from "./choice.ts";
import { RUNS_TO_CONFIRM } from "./outcome.ts";

/** What the user supplies, because it would not be safe to take from the file. */
export interface UserInputs extends Pick<SubjectChoice, "binary" | "image"> {
  templateFile?: string | undefined;
  sample?: Sample | undefined;
  acceptLicense?: boolean | undefined;
  repeats?: number | undefined;
}

export interface Rerun {
  pair: Pair;
  plan: PlanOptions;
  choice: SubjectChoice;
  /** How this differs from the published experiment, one sentence each. */
  changes: string[];
}

/** Looks up by name only. `findCase` and `findSubject` would treat a name from the untrusted file as a path. */
function named<Entry extends { name: string }>(catalog: Catalog, kind: string, entries: Entry[], row: Row): Entry {
  const name = kind === "case" ? row.case : row.subject;
  const found = entries.find((entry) => entry.name === name);
  if (found) return found;
  const broken = catalog.broken.find((entry) => entry.kind === kind && entry.name === name);
  throw new UsageError(
    broken?.message ?? `the ${kind} ${JSON.stringify(name)} is not in the catalog. ${commitAdvice(row)}`,
  );
}

/** The advice may be pasted into a shell, so nothing but a valid commit hash is taken from the file. */
export function commitAdvice({ provenance }: Row): string {
  const [, commit, dirty] = /^([0-9a-f]{7,64})(-dirty)?$/.exec(provenance.harnessCommit ?? "") ?? [];
  if (!commit) return "The row names no commit of Weir: try the one that added it.";
  const caveat = dirty ? " (that checkout had uncommitted changes)" : "";
  return `To run it as it was${caveat}: git checkout ${commit} && make build`;
}

/** The `--workers` that the row was run with. Undefined if it had the default for its CPUs. */
function workersOf({ runs, provenance: { cpuSplit } }: Row, lanes: number): number | undefined {
  const { generator, receiver } = runs.find(isMeasurement)?.harness ?? {};
  if (!cpuSplit || !receiver?.workers) return undefined;
  const usual = placeWorkers(cpuSplit.harness.length, lanes);
  if (usual.receiver === receiver.workers && usual.generator === generator?.workers) return undefined;
  return within(parseCount, 1, 256)(String(receiver.workers));
}

function variantOf({ variant }: Row, { templateFile }: UserInputs): PlanOptions["variant"] {
  if (variant === DEFAULT_VARIANT) return undefined;
  if (templateFile) return { name: variant, templateFile };
  throw new UsageError("a variant's config is not taken from the file. Give its template with --variant and --config.");
}

/** A row holds only the hash of its sample's lines. */
function sampleOf({ params }: Row, { sample }: UserInputs): Sample | undefined {
  if (params.sample === undefined) return undefined;
  if (params.sample === sample?.id) return sample;
  const advice = sample ? `The lines of this --sample are ${sample.id}.` : "Give the same lines with --sample.";
  throw new UsageError(`the row was made with the sample ${params.sample}. ${advice}`);
}

/** How to run a published row again, from the local catalog. A UsageError says why that cannot be done. */
export function planRerun(row: Row, catalog: Catalog, given: UserInputs): Rerun {
  if (!isMeasurement(row)) throw new UsageError("the published row is an error, and measured nothing.");
  const pair = {
    case: named(catalog, "case", catalog.cases, row),
    subject: named(catalog, "subject", catalog.subjects, row),
  };
  checkLicense(pair.subject, given.acceptLicense);
  const choice = choiceFor(row, pair.subject, given);
  const more = {
    subjectVersions: choice.version ? [choice.version] : undefined,
    variant: variantOf(row, given),
    sample: sampleOf(row, given),
  };
  const changes = pair.case.hash === row.provenance.caseHash ? [] : [`The case ${row.case} has changed since.`];
  try {
    const { options, trial } = replan(row, pair, more);
    if (render(trial, PLACEHOLDERS).config !== row.provenance.config) {
      changes.push(`The config of ${row.subject} has changed since.`);
    }
    const fewest = row.caseType === "performance" && row.verdict === "pass" ? RUNS_TO_CONFIRM : 1;
    const repeats = given.repeats ?? Math.max(fewest, row.runs.length);
    const plan = { ...options, repeats, workers: workersOf(row, trial.load.lanes) };
    return { pair, plan, choice, changes };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError([error.message, ...changes, commitAdvice(row)].join(" "));
  }
}
