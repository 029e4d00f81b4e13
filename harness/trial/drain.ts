import type { Waits } from "../waits.ts";

/** Output below this share of its pace under load is a trickle, and no backlog being worked off. */
const TRICKLE_SHARE = 0.1;
/** A trickle that would finish within this many times the drain's cap is given that long. */
const LONGEST_TRICKLE = 4;
/** A backoff that doubles grows by more than this. */
const BACKOFF_GROWTH = 1.25;

export interface DrainState {
  accounted: number;
  /** Probes and undeliverable events that have arrived. The load may be queued behind them. */
  uncounted: number;
  /** The events that have left the generator. */
  sent: number;
  probesSent?: number;
  isLoadDone: boolean;
  subjectEnded: boolean;
  /** How long a subject that backs off may yet wait. */
  retryWithinMs?: number | undefined;
}

/** `cap` finds the subject working off a backlog, and `trickle` delivering next to nothing. None proves a loss. */
export type DrainEnd = "complete" | "quiet" | "trickle" | "cap";

/**
 * Decides when the drain is over. Quiet means that nothing new has arrived: empty requests, retries of a refused
 * batch and duplicates do not turn a loss into a backlog.
 */
export class Drain {
  readonly #waits: Waits;
  readonly #startMs: number;
  readonly #loadMs: number;
  #atStart: number | undefined;
  #atHalfway: number | undefined;
  #capMs: number;
  #arrived = -1;
  #newsAtMs = 0;
  #retryWithinMs = 0;
  #longestRetryMs = 0;
  #settlingSinceMs: number | undefined;

  /** `loadMs` is how long the load lasted. */
  constructor(waits: Waits, startMs: number, loadMs: number) {
    this.#waits = waits;
    this.#startMs = startMs;
    this.#loadMs = loadMs;
    this.#capMs = waits.drainMs;
  }

  get isPastHalfway(): boolean {
    return this.#atHalfway !== undefined;
  }

  check(atMs: number, state: DrainState): DrainEnd | undefined {
    const { accounted, uncounted, sent, isLoadDone, subjectEnded } = state;
    const elapsedMs = atMs - this.#startMs;
    if (accounted + uncounted !== this.#arrived) this.#newsAtMs = atMs;
    this.#arrived = accounted + uncounted;
    this.#atStart ??= accounted;
    if (elapsedMs >= this.#waits.drainMs / 2) this.#atHalfway ??= accounted;

    const complete = isLoadDone && accounted >= sent;
    if (complete || subjectEnded) {
      this.#settlingSinceMs ??= atMs;
      if (atMs - this.#settlingSinceMs < this.#waits.settleMs) return undefined;
      return complete ? "complete" : "quiet";
    }
    const { quietMs, flushMs } = this.#waits;
    const sinceRetryMs = -(state.retryWithinMs ?? Number.NEGATIVE_INFINITY);
    if (this.#isRefusedSteadily(-sinceRetryMs) && elapsedMs >= this.#capMs) return "cap";
    if (sinceRetryMs < quietMs) return undefined;
    const silentMs = atMs - this.#newsAtMs;
    // Input that is still waiting stands in for trailing events, and gets as long as they would.
    if (silentMs >= quietMs) return isLoadDone || silentMs >= flushMs ? "quiet" : undefined;
    return elapsedMs >= this.#capMs ? this.#atCap(elapsedMs, state) : undefined;
  }

  /** A quota can go on refusing for as long as the subject goes on trying. One that still backs off further is waited for. */
  #isRefusedSteadily(retryWithinMs: number): boolean {
    const isSteady = retryWithinMs > this.#retryWithinMs && retryWithinMs < BACKOFF_GROWTH * this.#longestRetryMs;
    this.#retryWithinMs = retryWithinMs;
    this.#longestRetryMs = Math.max(this.#longestRetryMs, retryWithinMs);
    return isSteady;
  }

  #atCap(elapsedMs: number, { accounted, uncounted, sent, probesSent = 0 }: DrainState): DrainEnd | undefined {
    const { drainMs } = this.#waits;
    // The load has not had its turn: it is queued behind probes, which still arrive.
    if (accounted === 0 && uncounted < probesSent) return "cap";
    if (this.#capMs > drainMs) return "trickle";
    const perMs = (accounted - (this.#atHalfway ?? 0)) / (elapsedMs - drainMs / 2);
    if (perMs > (TRICKLE_SHARE * (this.#atStart ?? 0)) / this.#loadMs) return "cap";
    this.#capMs = LONGEST_TRICKLE * drainMs;
    return elapsedMs + (sent - accounted) / perMs <= this.#capMs ? undefined : "trickle";
  }
}
