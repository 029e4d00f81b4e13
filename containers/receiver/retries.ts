/** Enough for every batch that a subject retries at once. */
const MOST_BATCHES = 10_000;
/** A batch that is refused for good this often is not being split or cleaned. */
const IN_VAIN = 3;

/** Works out until when a subject that doubles its backoff may still be waiting to try again. */
export class Retries {
  /** Undefined until the sink has given the subject a reason to retry. */
  dueByMs: number | undefined;
  /** When each batch was last refused, by its first event. */
  readonly #refusedAtMs = new Map<string, number>();
  /** Until when a subject that keeps resending what can never be stored is due to do so again. */
  inVainUntilMs: number | undefined;
  readonly #refusedForGood = new Map<string, { times: number; atMs: number }>();
  #downSinceMs = 0;

  /** Events were refused with leave to retry. */
  refused(lane: number, first: number, atMs: number): void {
    const batch = `${lane}:${first}`;
    this.expect(atMs + 2 * (atMs - (this.#refusedAtMs.get(batch) ?? atMs)));
    if (this.#refusedAtMs.size < MOST_BATCHES || this.#refusedAtMs.has(batch)) this.#refusedAtMs.set(batch, atMs);
  }

  /** Events were refused with no leave to retry. */
  refusedForGood(lane: number, first: number, atMs: number): void {
    const batch = `${lane}:${first}`;
    const before = this.#refusedForGood.get(batch) ?? { times: 0, atMs };
    if (before.times + 1 >= IN_VAIN) this.inVainUntilMs = atMs + 2 * (atMs - before.atMs);
    if (this.#refusedForGood.size < MOST_BATCHES || before.times > 0)
      this.#refusedForGood.set(batch, { times: before.times + 1, atMs });
  }

  portClosed(atMs: number): void {
    this.#downSinceMs = atMs;
  }

  /** Attempts on a closed port are not seen. A wait that doubles is at most as long as all before it, and the first. */
  portOpened(atMs: number): void {
    this.expect(atMs + (atMs - this.#downSinceMs));
  }

  expect(byMs: number): void {
    this.dueByMs = Math.max(this.dueByMs ?? byMs, byMs);
  }
}
