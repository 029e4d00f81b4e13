/** Finds which of many texts start at a place. A config may include a table with 100,000 lines. */
export class PrefixIndex {
  readonly #sorted: string[];

  constructor(texts: Iterable<string>) {
    this.#sorted = [...texts].sort();
  }

  /** The lengths of the texts that stand whole at `at`, and that of the longest start of any. */
  matchAt(text: string, at: number): { whole: number[]; longest: number } {
    const whole: number[] = [];
    let [from, to, longest] = [0, this.#sorted.length, 0];
    while (at + longest < text.length) {
      const code = text.charCodeAt(at + longest);
      from = this.#firstWith(code, longest, from, to);
      to = this.#firstWith(code + 1, longest, from, to);
      if (from === to) break;
      longest++;
      if (this.#sorted[from]?.length === longest) whole.push(longest);
    }
    return { whole, longest };
  }

  /** The first text in a range whose character at `place` is at least `code`. */
  #firstWith(code: number, place: number, from: number, to: number): number {
    let [low, high] = [from, to];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#sorted[middle] as string).charCodeAt(place) >= code) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
