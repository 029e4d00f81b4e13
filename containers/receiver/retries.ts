/** Enough for every batch that a subject retries at once. */
const MOST_BATCHES = 10_000;

/** Works out until when a subject that doubles its backoff may still be waiting to try again. */
export class Retries {
  /** Undefined until the sink has given the subject a reason to retry. */
  dueByMs: number | undefined;
  /** When each batch was last refused, by its first event. */
  readonly #refusedAtMs = new Map<string, number>();
  #downSinceMs = 0;

  /** Events were refused with leave to retry. */
  refused(lane: number, first: number, atMs: number): void {
    const batch = `${lane}:${first}`;
    this.expect(atMs + 2 * (atMs - (this.#refusedAtMs.get(batch) ?? atMs)));
    if (this.#refusedAtMs.size < MOST_BATCHES || this.#refusedAtMs.has(batch)) this.#refusedAtMs.set(batch, atMs);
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
