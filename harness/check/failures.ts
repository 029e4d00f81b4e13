import { harmOf } from "../results/harm.ts";
import type { Run } from "../results/schema.ts";
import { STEPS, type StepName } from "../steps/index.ts";
import { confirm, type Reruns } from "./confirm.ts";
import { contains, faultsOf, type Schedule, triggersOf } from "./schedule.ts";
import { shrink } from "./shrink.ts";
import { type RunSchedule, stoppedOthers, type Tried } from "./tried.ts";

/** Its schedule and run are at any moment of a trial that failed with the full waits. */
export interface Failure extends Tried {
  /** Other schedules that fail in the same way. */
  others: Schedule[];
  reruns: Reruns;
}

export interface FailuresOptions {
  run: RunSchedule;
  signal: AbortSignal;
  /** Ends the shrinking, and leaves the confirming. */
  shrinkingOver: AbortSignal;
  onSeen(schedule: Schedule): void;
  onShrunk(schedule: Schedule): void;
  onConfirmed(failure: Failure): void;
}

const harmKey = (run: Run) => JSON.stringify([harmOf([run])[0], run.died !== null, stoppedOthers(run)]);

/** Equal for failures of one cause: the same harm, after the same kinds of step. Refusals of any status are one kind. */
function causeKey(schedule: Schedule, run: Run): string {
  const kindOf = (name: string) => (STEPS[name as StepName]?.reads.includes("call") ? "refusal" : name);
  return JSON.stringify([harmKey(run), [...new Set(triggersOf(schedule).map(kindOf))]]);
}

/** The failures that have been seen, one for each cause. Each is shrunk and then confirmed, in the background. */
export class Failures {
  readonly #options: FailuresOptions;
  /** Each with the smallest schedule that is believed to show it. */
  readonly #smallest = new Map<Failure, Schedule>();
  readonly #work: Promise<unknown>[] = [];
  #shrinking: Promise<unknown> = Promise.resolve();

  constructor(options: FailuresOptions) {
    this.#options = options;
  }

  get all(): Failure[] {
    return [...this.#smallest.keys()];
  }

  /** Whether the schedule holds a failure that is known, apart from `except`. */
  explains(schedule: Schedule, except?: Failure): boolean {
    return [...this.#smallest].some(
      ([failure, smallest]) =>
        failure !== except && [smallest, ...failure.others].some((each) => contains(schedule, each)),
    );
  }

  add(seen: Tried): void {
    if (this.explains(seen.schedule)) return;
    const failure = { ...seen, others: [], reruns: { failed: 0, total: 0 } };
    if (!this.#keep(failure, seen.schedule)) return;
    // Timelines of several faults often fail for one cause, so each waits for what the one before is shrunk to.
    const waitsItsTurn = faultsOf(seen.schedule).length > 1;
    const shrunk = (waitsItsTurn ? this.#shrinking : Promise.resolve()).then(() => this.#shrinkOnce(failure));
    if (waitsItsTurn) this.#shrinking = shrunk;
    const work = shrunk.then((schedule) => schedule && this.#confirm(failure, schedule));
    // `settled` throws it.
    work.catch(() => {});
    this.#work.push(work);
  }

  async settled(): Promise<void> {
    await Promise.all(this.#work);
  }

  /** False if another failure has the same cause, and takes this one in. */
  #keep(failure: Failure, smallest: Schedule): boolean {
    const key = causeKey(smallest, failure.run);
    const [twin] =
      [...this.#smallest].find(([other, its]) => other !== failure && causeKey(its, other.run) === key) ?? [];
    twin?.others.push(smallest, ...failure.others);
    if (twin) this.#smallest.delete(failure);
    else this.#smallest.set(failure, smallest);
    return !twin;
  }

  async #shrinkOnce(failure: Failure): Promise<Schedule | undefined> {
    if (this.explains(failure.schedule, failure)) return void this.#smallest.delete(failure);
    this.#options.onSeen(failure.schedule);
    const smallest = await this.#shrink(failure, 1);
    return this.#keep(failure, smallest) ? smallest : undefined;
  }

  /** Believes a schedule only if it fails so many `times`. */
  #shrink({ schedule, run: seen }: Tried, times: number): Promise<Schedule> {
    const { run, shrinkingOver } = this.#options;
    const fails = async (candidate: Schedule, left = times): Promise<boolean> => {
      const tried = await run(candidate, "shrink", shrinkingOver);
      if (tried?.run.verdict !== "fail" || harmKey(tried.run) !== harmKey(seen)) return false;
      return left === 1 || fails(candidate, left - 1);
    };
    return shrink(schedule, fails, () => !shrinkingOver.aborted);
  }

  async #confirm(failure: Failure, shrunk: Schedule): Promise<void> {
    const { run, signal } = this.#options;
    this.#options.onShrunk(shrunk);
    const rerun = (schedule: Schedule, unneeded = signal) =>
      run(schedule, "confirm", AbortSignal.any([signal, unneeded]));
    Object.assign(failure, await confirm(failure, shrunk, rerun, () => this.#shrink(failure, 2)));
    this.#smallest.set(failure, failure.schedule);
    this.#options.onConfirmed(failure);
  }
}
