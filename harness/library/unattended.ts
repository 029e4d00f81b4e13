import { loadCatalog } from "../catalog/catalog.ts";
import type { CheckAnswer } from "../check/answer.ts";
import { runCheck } from "../check/check.ts";
import { RunError } from "../errors.ts";
import { type CheckFlags, checkRequestOf } from "../request/check-request.ts";
import { type RunFlags, requestOf } from "../request/run-request.ts";
import { plannedTrials, summaryOf } from "../sweep/dry-run.ts";
import type { SweepObserver } from "../sweep/request.ts";
import { sweep } from "../sweep/sweep.ts";

/** Does a command's work with no terminal. */
export class Unattended implements SweepObserver {
  readonly signal: AbortSignal;
  readonly #onMessage: (text: string) => void;
  readonly #said: string[] = [];

  constructor(signal: AbortSignal, onMessage: (text: string) => void) {
    this.signal = signal;
    this.#onMessage = onMessage;
  }

  note = (text: string): void => {
    this.#said.push(text);
    this.#onMessage(text);
  };
  warn = (text: string): void => this.note(`warning: ${text}`);
  status(): void {}
  planned(): void {}
  phase(): void {}
  tried(): void {}
  finished(): void {}

  async run(flags: RunFlags) {
    const { notes, ...request } = requestOf(loadCatalog(), flags);
    for (const note of notes) this.note(note);
    if (flags.dryRun) return (await this.#unlessAborted(plannedTrials(request, this))).trials.map(summaryOf);
    const { rows, missing } = await this.#unlessAborted(sweep(request, this));
    // No rows would pass for no failures.
    if (rows.length === 0 && missing.length > 0) throw new RunError(this.#said.join("\n"));
    return rows.map(({ row }) => row);
  }

  check(config: string | undefined, flags: CheckFlags): Promise<CheckAnswer> {
    const { warnings, ...request } = checkRequestOf(loadCatalog(), config, flags);
    for (const warning of warnings) this.warn(warning);
    return this.#unlessAborted(runCheck(request, this));
  }

  #unlessAborted<T>(work: Promise<T>): Promise<T> {
    return work.finally(() => this.signal.throwIfAborted());
  }
}
