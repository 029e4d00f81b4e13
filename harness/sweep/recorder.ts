import { messageOf } from "../errors.ts";
import { DEFAULT_SEED } from "../plan/plan.ts";
import { knownCause } from "../plan/support.ts";
import type { Trial } from "../plan/trial.ts";
import { render } from "../render/render.ts";
import { PLACEHOLDERS } from "../render/wiring.ts";
import { describeMachine } from "../results/hardware.ts";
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
  outcome: RowOutcome;
}

/**
 * Saves a row. If only some of its runs ended in an error, the rest are saved. An error never replaces a measurement.
 */
async function save(
  { file, hardware }: SubjectSetup,
  head: RowHead,
  records: TrialRecord[],
): Promise<RowOutcome["saved"]> {
  const whole = resumableRow(head, records);
  const measured = records.filter(({ run }) => isMeasurement(run));
  const partly = !isMeasurement(whole) && measured.length > 0;
  try {
    if (!(await saveRow(file, hardware, partly ? resumableRow(head, measured) : whole))) return "nothing";
    return partly ? "measured runs" : "all";
  } catch (error) {
    return { failure: messageOf(error) };
  }
}

function identityOf(
  { subject, variant, case: { name }, params, profile }: Trial,
  { runtime }: SubjectSetup,
): RowIdentity {
  return { subject: subject.name, variant, case: name, params: sortedParams(params), profile, runtime };
}

function outcomeOf(trial: Trial, file: string, row: Row, records: TrialRecord[]): Omit<RowOutcome, "saved"> {
  return {
    row,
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
  readonly #rows = new Map<string, Entry>();

  constructor(request: SweepRequest) {
    this.#request = request;
  }

  get rows(): RowOutcome[] {
    return [...this.#rows.values()].map(({ outcome }) => outcome).sort((a, b) => compareRows(a.row, b.row));
  }

  /**
   * Loads the runs that an earlier sweep saved for this trial's row. If they cannot be reused, returns what changed.
   */
  restore(trial: Trial, setup: SubjectSetup): string | undefined {
    const key = rowKey(identityOf(trial, setup));
    const row = setup.earlier?.results.find((saved) => rowKey(saved) === key);
    if (!row || !setup.earlier) return undefined;
    if (describeMachine(setup.earlier.hardware) !== describeMachine(setup.hardware)) return "the machine";
    const changed = whatChanged(row, this.#headOf(trial, setup).provenance, trial);
    if (changed) return changed;
    const records = finishedRecords(row).map((record) => ({ ...record, logFile: null, kept: [] }));
    const { rateSearch: _ofTheOldMedian, ...head } = row;
    const outcome = { ...outcomeOf(trial, setup.file, row, records), saved: "all" as const };
    if (records.length > 0) this.#rows.set(key, { setup, head, records, outcome });
    return undefined;
  }

  hasRun(trial: Trial, setup: SubjectSetup): boolean {
    return (
      this.#rows.get(rowKey(identityOf(trial, setup)))?.records.some(({ run }) => run.seed === trial.seed) ?? false
    );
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
    const outcome = {
      ...outcomeOf(trial, setup.file, resumableRow(head, records), records),
      saved: await save(setup, head, records),
    };
    this.#rows.set(rowKey(head), { setup, head, records, outcome });
    return outcome;
  }

  /** Tries once more with the rows that could not be saved, as a full disk may have room again. */
  async saveAgain(): Promise<void> {
    for (const { setup, head, records, outcome } of this.#rows.values()) {
      if (typeof outcome.saved === "object") outcome.saved = await save(setup, head, records);
    }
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
