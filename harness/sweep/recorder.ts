import { messageOf } from "../errors.ts";
import { DEFAULT_SEED, PROFILES } from "../plan/plan.ts";
import { knownCause } from "../plan/support.ts";
import type { Trial } from "../plan/trial.ts";
import { render } from "../render/render.ts";
import { PLACEHOLDERS } from "../render/wiring.ts";
import { compareRows, DEFAULT_VARIANT, type RowIdentity, rowKey, sortedParams } from "../results/identity.ts";
import { raisedSettings } from "../results/ranking.ts";
import { type RowHead, resumableRow } from "../results/row.ts";
import type { Row } from "../results/schema.ts";
import { isMeasurement } from "../results/statistics.ts";
import { hashText } from "../runtime/program/digest.ts";
import { saveRow } from "../store/store.ts";
import type { TrialRecord } from "../trial/run-trial.ts";
import { thisHarness } from "../version.ts";
import type { SubjectSetup } from "./prepare.ts";
import type { RowOutcome, SweepRequest } from "./request.ts";
import { finishedRecords, roundOf, whatChanged } from "./resume.ts";

interface Entry {
  setup: SubjectSetup;
  head: RowHead;
  /** In the order of their rounds. */
  records: TrialRecord[];
  plannedRuns: number;
  outcome: RowOutcome;
}

/** Saves a row. If only some of its runs ended in an error, the rest are saved. */
async function save({ setup, head, records, plannedRuns }: Omit<Entry, "outcome">): Promise<RowOutcome["saved"]> {
  const whole = resumableRow(head, records);
  const measured = records.filter(({ run }) => isMeasurement(run));
  const partly = !isMeasurement(whole) && measured.length > 0;
  const row = partly ? resumableRow(head, measured) : whole;
  try {
    const placement = await saveRow(setup.file, setup.hardware, row, plannedRuns);
    if (placement === "nowhere") return "nothing";
    if (placement === "unfinishedReruns") return "unfinished";
    return partly ? "measured runs" : "all";
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

function identityOf(
  { subject, variant, case: { name }, params, profile }: Trial,
  { runtime, prepared }: SubjectSetup,
): RowIdentity {
  const provenance = { subjectVersion: prepared.version };
  return { subject: subject.name, variant, case: name, params: sortedParams(params), profile, runtime, provenance };
}

const rowWith = (key: string, rows: Row[] = []) => rows.find((row) => rowKey(row) === key);

function outcomeOf(
  trial: Trial,
  { file, hardware }: SubjectSetup,
  row: Row,
  records: TrialRecord[],
): Omit<RowOutcome, "saved"> {
  return {
    row,
    hardware,
    file,
    knownCause:
      trial.variant === DEFAULT_VARIANT ? knownCause(trial.subject, trial.case.name, trial.job, trial.params) : null,
    lastLines: records.findLast(({ lastLines }) => lastLines)?.lastLines,
    logFiles: records.flatMap(({ logFile }) => logFile ?? []),
    kept: records.flatMap(({ kept }) => kept),
  };
}

/** Gathers a sweep's runs into rows, and saves a row each time it grows. */
export class Recorder {
  readonly #request: SweepRequest;
  readonly #harness = thisHarness();
  readonly #startedAt = new Date().toISOString();
  readonly #rows = new Map<string, Entry>();

  constructor(request: SweepRequest) {
    this.#request = request;
  }

  get rows(): RowOutcome[] {
    return [...this.#rows.values()].map(({ outcome }) => outcome).sort((a, b) => compareRows(a.row, b.row));
  }

  /**
   * Loads the runs that an earlier sweep saved for this trial's row: those of an unfinished rerun, or else the row's own.
   * If they cannot be reused, returns what changed.
   */
  restore(trial: Trial, setup: SubjectSetup): string | undefined {
    const key = rowKey(identityOf(trial, setup));
    const rerun = rowWith(key, setup.earlier?.unfinishedReruns);
    const saved = [rerun, rowWith(key, setup.earlier?.results)].filter((row) => row !== undefined);
    const changes = saved.map((row) => whatChanged(row, this.#headOf(trial, setup).provenance, trial));
    const row = saved[changes.indexOf(undefined)];
    if (!row) return changes[0];
    const records = finishedRecords(row).map((record) => ({ ...record, logFile: null, kept: [] }));
    const { rateSearch: _ofTheOldMedian, ...head } = row;
    const outcome: RowOutcome = {
      ...outcomeOf(trial, setup, row, records),
      saved: row === rerun ? "unfinished" : "all",
    };
    const plannedRuns = this.#plannedRuns(key, setup);
    if (records.length > 0) this.#rows.set(key, { setup, head, records, plannedRuns, outcome });
    return undefined;
  }

  hasRun(trial: Trial, setup: SubjectSetup): boolean {
    return (
      this.#rows.get(rowKey(identityOf(trial, setup)))?.records.some(({ run }) => run.seed === trial.seed) ?? false
    );
  }

  /** Whether an earlier round showed that the template does not fit this release. */
  isUnfit(trial: Trial, setup: SubjectSetup): boolean {
    return this.#rows.get(rowKey(identityOf(trial, setup)))?.records.every(({ run }) => run.unfit) ?? false;
  }

  async add(trial: Trial, setup: SubjectSetup, record: TrialRecord): Promise<RowOutcome> {
    const fresh = this.#headOf(trial, setup);
    const earlier = this.#rows.get(rowKey(fresh));
    // A resumed row keeps who submitted it, and the fields that this release does not know.
    const provenance = { ...earlier?.head.provenance, ...fresh.provenance };
    provenance.submittedBy ??= earlier?.head.provenance.submittedBy ?? null;
    const head = { ...earlier?.head, ...fresh, provenance };
    const records = [...(earlier?.records ?? []), record];
    records.sort((a, b) => roundOf(a, provenance.seed) - roundOf(b, provenance.seed));
    const entry = { setup, head, records, plannedRuns: this.#plannedRuns(rowKey(head), setup) };
    const outcome = { ...outcomeOf(trial, setup, resumableRow(head, records), records), saved: await save(entry) };
    this.#rows.set(rowKey(head), { ...entry, outcome });
    return outcome;
  }

  /** Tries once more with the rows that could not be saved, as a full disk may have room again. */
  async saveAgain(): Promise<void> {
    for (const entry of this.#rows.values()) {
      if (typeof entry.outcome.saved === "object") entry.outcome.saved = await save(entry);
    }
  }

  /** A low `--repeats` cannot take from a stored row the runs that its profile needs. */
  #plannedRuns(key: string, { earlier }: SubjectSetup): number {
    const { profile = "quick", repeats = PROFILES[profile].repeats } = this.#request.plan;
    const stored = rowWith(key, earlier?.results);
    if (!stored || stored.profile === "custom") return repeats;
    return Math.max(repeats, Math.min(PROFILES[stored.profile].repeats, stored.runs.length));
  }

  #headOf(trial: Trial, setup: SubjectSetup): RowHead {
    const { prepared, host, cpus, link } = setup;
    const { config, launch } = render(trial, PLACEHOLDERS);
    const raised = raisedSettings(trial.params, trial.case.params);
    return {
      ...identityOf(trial, setup),
      ...(raised.length > 0 && { raised }),
      caseType: trial.case.type,
      job: { ...trial.job },
      baseline: trial.subject.baseline,
      provenance: {
        date: new Date().toISOString(),
        ...this.#harness,
        subjectVersion: prepared.version,
        origin: prepared.origin,
        caseHash: trial.case.hash,
        config,
        launchHash: `sha256:${hashText(JSON.stringify(launch))}`,
        seed: this.#request.plan.seed ?? DEFAULT_SEED,
        ...(this.#request.plan.subjectVersions?.[1] && { sitting: this.#startedAt }),
        cpuSplit: cpus && { ...cpus },
        kernel: host.kernel,
        engine: host.engine,
        ...(host.load && {
          loadHost: { hardware: host.load.hardware, kernel: host.load.kernel, engine: host.load.engine },
          link,
        }),
        submittedBy: null,
        ...this.#request.submitter,
      },
    };
  }
}
