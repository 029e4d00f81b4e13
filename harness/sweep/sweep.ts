import { dirname, resolve } from "node:path";
import { debug } from "../log.ts";
import { describeUnsupported } from "../plan/plan.ts";
import type { Trial } from "../plan/trial.ts";
import { reapDeadInvocations } from "../runtime/select.ts";
import { checkWritable } from "../store/store.ts";
import { runTrial } from "../trial/run-trial.ts";
import { withoutSampleText } from "../trial/sample-text.ts";
import { scrubRun } from "../trial/scrub.ts";
import { Watchdog } from "../trial/watchdog.ts";
import { checkedPlan } from "./checked-plan.ts";
import { findRate } from "./find-rate.ts";
import { watchForOtherInvocations } from "./other-invocations.ts";
import { type PreparedSubjects, prepareSubjects, releaseOf, type SubjectSetup } from "./prepare.ts";
import { Recorder } from "./recorder.ts";
import type { SweepObserver, SweepOutcome, SweepRequest } from "./request.ts";

function setupFor({ setups }: PreparedSubjects, { subject }: Trial): SubjectSetup {
  const found = setups.get(releaseOf(subject));
  if (!found) throw new Error(`${subject.name} was planned but not prepared`);
  return found;
}

function userFoldersOf({ subject, templateFile }: Trial, { choice: { binary } }: SweepRequest): string[] {
  return [subject.dir, dirname(templateFile), ...(binary ? [dirname(resolve(binary))] : [])];
}

/** All of the plan's trials or, with `resume`, those whose runs the results files do not hold. */
function trialsToRun(
  request: SweepRequest,
  subjects: PreparedSubjects,
  recorder: Recorder,
  observer: SweepObserver,
): Trial[] {
  if (subjects.pairs.length === 0) return [];
  const planned = checkedPlan(subjects.pairs, request.plan).trials.filter(({ subject }) =>
    subjects.setups.has(releaseOf(subject)),
  );
  // A subject that could not be fetched gets one row for each case, which holds the cause.
  const isFirstOfCase = (trial: Trial) =>
    trial ===
    planned.find((other) => other.case === trial.case && releaseOf(other.subject) === releaseOf(trial.subject));
  const trials = planned
    .filter((trial) => !setupFor(subjects, trial).isFailed || isFirstOfCase(trial))
    .map((trial) => ({ ...trial, programVersion: setupFor(subjects, trial).prepared.version }));
  if (!request.resume) return trials;
  const notes = new Set<string>();
  for (const trial of trials.filter(({ round }) => round === 0)) {
    const changed = recorder.restore(trial, setupFor(subjects, trial));
    if (changed)
      notes.add(`Saved rows of ${trial.subject.name} on ${trial.case.name} start again: ${changed} changed.`);
  }
  const missing = trials.filter((trial) => !recorder.hasRun(trial, setupFor(subjects, trial)));
  for (const note of notes) observer.note(note);
  observer.note(`Resuming: ${trials.length - missing.length} of ${trials.length} runs are saved already.`);
  return missing;
}

async function runTrials(
  request: SweepRequest,
  subjects: PreparedSubjects,
  recorder: Recorder,
  observer: SweepObserver,
) {
  const { signal } = observer;
  const trials = trialsToRun(request, subjects, recorder, observer);
  if (trials.length > 0) observer.planned(trials);
  for (const trial of trials) {
    const setup = setupFor(subjects, trial);
    if (recorder.isUnfit(trial, setup)) continue;
    const name = `trial ${trial.case.name} ${trial.subject.name}`;
    const runOne = async (one: Trial) => {
      signal.throwIfAborted();
      const record = await runTrial(one, {
        prepared: setup.prepared,
        cpus: setup.cpus,
        link: setup.link,
        keep: request.keep,
        signal,
        onPhase: (phase) => {
          debug(`${name}: ${phase}`);
          observer.phase(trial, phase);
        },
      });
      debug(`${name}: verdict ${record.run.verdict}`);
      // Ctrl-C may reach the subject and the helpers too, so a failure after it is not recorded.
      if (record.run.verdict !== "pass") signal.throwIfAborted();
      const storable = one.sample ? withoutSampleText(record) : record;
      return { ...storable, run: scrubRun(storable.run, record.wiring, userFoldersOf(trial, request)) };
    };
    const record = trial.findRate
      ? await findRate(trial, trial.findRate, runOne, (step) => observer.tried(trial, step))
      : await runOne(trial);
    const { saved } = await recorder.add(trial, setup, record);
    observer.finished(trial, record.run);
    if (typeof saved === "object") observer.warn(saved.failure);
  }
}

/** Checks the request, prepares its subjects and runs its trials. An abort ends it early, with finished runs saved. */
export async function sweep(request: SweepRequest, observer: SweepObserver): Promise<SweepOutcome> {
  const { unsupported } = checkedPlan(request.pairs, request.plan);
  checkWritable(request.resultsDir);
  for (const pair of unsupported) observer.note(describeUnsupported(pair));
  const recorder = new Recorder(request);
  let subjects: PreparedSubjects | undefined;
  const stopWatching = await watchForOtherInvocations(observer);
  try {
    // An unresponsive engine must not delay Ctrl-C.
    await new Watchdog(observer.signal).guard(reapDeadInvocations(observer, request.runtime));
    subjects = await prepareSubjects(request, observer);
    await runTrials(request, subjects, recorder, observer);
  } catch (error) {
    if (!observer.signal.aborted) throw error;
  } finally {
    await stopWatching();
    await recorder.saveAgain();
  }
  return { rows: recorder.rows, missing: subjects?.missing ?? [], interrupted: observer.signal.aborted };
}

/** The trials that `resume` would run. It prepares the subjects, which is the only way to see whether they changed. */
export async function missingTrials(request: SweepRequest, observer: SweepObserver): Promise<Trial[]> {
  return trialsToRun(request, await prepareSubjects(request, observer), new Recorder(request), observer);
}
