/** A quota: so much a second, of which up to `burst` may be taken at once. */
export class TokenBucket {
  readonly #perSecond: number;
  readonly burst: number;
  #tokens: number;
  #lastMs = Number.NEGATIVE_INFINITY;

  constructor(perSecond: number, burst = perSecond) {
    this.#perSecond = perSecond;
    this.burst = burst;
    this.#tokens = burst;
  }

  has(amount: number, atMs: number): boolean {
    if (atMs !== this.#lastMs) {
      this.#tokens = Math.min(this.burst, this.#tokens + ((atMs - this.#lastMs) * this.#perSecond) / 1000);
      this.#lastMs = atMs;
    }
    return this.#tokens >= amount;
  }

  /** Takes the amount, if it is within the quota at this time, and says whether it was. */
  take(amount: number, atMs: number): boolean {
    if (!this.has(amount, atMs)) return false;
    this.#tokens -= amount;
    return true;
  }
}
