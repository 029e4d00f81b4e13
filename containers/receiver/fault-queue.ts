import type { Injected, Injection } from "./control.ts";
import type { Fault } from "./serving/faults.ts";

/** Makes up for rounding, as in ten times 0.1. */
const EPSILON = 1e-9;

/** A timeline's faults. Each waits for requests, so that it happens however slowly the subject sends. */
export class FaultQueue {
  counts: Injected = { met: 0, seen: 0 };
  #armed: (Injection & { isTimeUp: boolean; done(): void }) | undefined;

  /** Resolves once the fault is over. */
  inject(injection: Injection): Promise<void> {
    this.counts = { met: 0, seen: 0 };
    return new Promise((done) => {
      this.#armed = { ...injection, isTimeUp: !injection.forMs, done };
    });
  }

  get isArmed(): boolean {
    return this.#armed !== undefined;
  }

  /** `call` is undefined for a write. */
  next(call?: string, output?: string): Fault | undefined {
    const [armed, counts] = [this.#armed, this.counts];
    if (!armed || armed.call !== call || (armed.output !== undefined && armed.output !== output)) return undefined;
    if (++counts.seen * (armed.share ?? 1) + EPSILON < counts.met + 1) return undefined;
    if (++counts.met === 1 && !armed.isTimeUp) {
      setTimeout(() => {
        armed.isTimeUp = true;
        this.#endIfOver();
      }, armed.forMs).unref();
    }
    this.#endIfOver();
    return armed.fault;
  }

  #endIfOver(): void {
    if (!this.#armed?.isTimeUp || this.counts.met < this.#armed.requests) return;
    this.#armed.done();
    this.#armed = undefined;
  }
}
