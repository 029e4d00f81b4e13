import type { Injected, Injection } from "./control.ts";
import type { Fault } from "./serving/faults.ts";

/** Makes up for rounding, as in ten times 0.1. */
const EPSILON = 1e-9;

/** A timeline's faults. Each waits for requests, so that it happens however slowly the subject sends. */
export class FaultQueue {
  /** One for each output of `each`, or else one for all. */
  #counts: Injected[] = [];
  #armed: (Injection & { isTimeUp: boolean; done(): void }) | undefined;

  /** Resolves once the fault is over. */
  inject(injection: Injection): Promise<void> {
    this.#counts = Array.from({ length: injection.each?.length ?? 1 }, () => ({ met: 0, seen: 0 }));
    if (this.#counts.length === 0) return Promise.resolve();
    return new Promise((done) => {
      this.#armed = { ...injection, isTimeUp: !injection.forMs, done };
    });
  }

  /** The kind of fault that is pending. */
  get armed(): Fault["kind"] | null {
    return this.#armed?.fault.kind ?? null;
  }

  get counts(): Injected {
    const total = (name: keyof Injected) => this.#counts.reduce((sum, counts) => sum + counts[name], 0);
    return { met: total("met"), seen: total("seen") };
  }

  /** `call` is undefined for a write. */
  next(call?: string, output = ""): Fault | undefined {
    const armed = this.#armed;
    if (!armed || armed.call !== call || (armed.output !== undefined && armed.output !== output)) return undefined;
    const counts = this.#counts[armed.each?.indexOf(output) ?? 0];
    if (!counts || (armed.isTimeUp && counts.met >= armed.requests)) return undefined;
    if (++counts.seen * (armed.share ?? 1) + EPSILON < counts.met + 1) return undefined;
    counts.met++;
    if (!armed.isTimeUp && this.counts.met === 1) {
      setTimeout(() => {
        armed.isTimeUp = true;
        this.#endIfOver();
      }, armed.forMs).unref();
    }
    this.#endIfOver();
    return armed.fault;
  }

  #endIfOver(): void {
    const armed = this.#armed;
    if (!armed?.isTimeUp || this.#counts.some(({ met }) => met < armed.requests)) return;
    armed.done();
    this.#armed = undefined;
  }
}
