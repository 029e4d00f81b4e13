import { isUtf8 } from "node:buffer";
import { stripVTControlCharacters } from "node:util";
import { partsOf, type Setting } from "./config-values.ts";
import { isCommonWord, isHarmless, namesComponent } from "./harmless.ts";
import { PrefixIndex } from "./prefix-index.ts";
import { spellingsOf } from "./spellings.ts";

const HIDDEN = "<secret>";
const WORD = /[\p{L}\p{N}]+/gu;
const IDENTIFIER = /[\p{L}\p{N}]+(?:[_.-][\p{L}\p{N}]+)*/gu;
const TIME = /\d{4}[/-]\d\d[/-]\d\d(?:[t ]\d\d:\d\d:\d\d(?:[.,]\d+)?)?|\b\d\d:\d\d:\d\d(?:[.,]\d+)?/g;
const BASE64 = /[A-Za-z0-9+/_-]{4,}={0,2}/g;
const VARIABLE = /\$\{(?:env:)?(\w+)\}/g;
/** A shorter piece of a secret could as well be a piece of any word. */
const SHORTEST_PIECE = 6;
/** The same for a piece beside an ellipsis, which shows that something was cut. */
const SHORTEST_CUT = 3;

type Span = [start: number, end: number];

const wordsOf = (text: string): string[] => text.match(WORD) ?? [];
const isInWord = (text: string, at: number) => at > 0 && /^[\p{L}\p{N}]{2}$/u.test(text.slice(at - 1, at + 1));
const isCutAt = (text: string, at: number) => /^ ?(…|\.\.\.)/.test(text.slice(at, at + 4));
const isCutBefore = (text: string, at: number) => /(…|\.\.\.) ?$/.test(text.slice(Math.max(0, at - 4), at));

const reversed = (text: string) => text.split("").reverse().join("");

/** Whether a piece that starts or ends a secret is too much to be chance. `isMarked`: it is beside an ellipsis. */
function isTelling(piece: string, isMarked: boolean): boolean {
  if (isMarked) return piece.length >= SHORTEST_CUT && !isCommonWord(piece);
  return piece.length >= SHORTEST_PIECE && !wordsOf(piece).every(isCommonWord);
}

/** The lines of a value, in each spelling. A shipper may quote a value as it is written, or as it read it. */
function linesOf(value: string): string[] {
  const lines = spellingsOf(value).flatMap(({ text }) => text.split("\n").map((line) => line.trim()));
  return [...new Set(lines)].filter((line) => line !== "");
}

/** All values of a user's config files and variables that are not known to be harmless, and the ways to hide them. */
export class Secrets {
  /** Keys and plugins' names, which an error needs in order to be understood. */
  readonly #names = new Set<string>();
  /** Of values and of comments. */
  readonly #lines = new Set<string>();
  readonly #starts: PrefixIndex;
  readonly #ends: PrefixIndex;
  /** Values that any text may hold by chance, each with its keys. They are hidden only in quotes, or after such a key. */
  readonly #ambiguous = new Map<string, Set<string>>();
  readonly #words = new Set<string>();
  /** Two neighbouring words of a value, of which one is secret. */
  readonly #pairs = new Set<string>();
  readonly #allWords: string;
  readonly #unmistakable: string[];

  /** `files` has the whole text of each file, by its path. */
  constructor(files: Record<string, string>, env: Record<string, string>) {
    const parts = Object.entries(files).map(([path, text]) => partsOf(path, text));
    const written = parts.flatMap(({ settings }) => settings);
    const filledIn = written.flatMap(({ key, value }) =>
      value.includes("${") ? { key, value: value.replace(VARIABLE, (all, name) => env[name] ?? all) } : [],
    );
    const settings = [...written, ...filledIn, ...Object.entries(env).map(([key, value]) => ({ key, value }))];
    const components = settings.filter(namesComponent).map(({ value }) => value);
    for (const name of [...parts.flatMap(({ names }) => names), ...components, ...Object.keys(env)])
      this.#names.add(name.toLowerCase().replace(/^@/, ""));
    const secrets = settings.filter((setting) => !isHarmless(setting));
    for (const secret of secrets) this.#addValue(secret);
    for (const comment of parts.flatMap(({ comments }) => comments)) this.#addComment(comment);
    this.#starts = new PrefixIndex(this.#lines);
    this.#ends = new PrefixIndex([...this.#lines].map(reversed));
    this.#allWords = [...this.#words].join(" ");
    this.#unmistakable = [...new Set(secrets.map(({ value }) => value))]
      .filter((value) => value.length >= SHORTEST_PIECE && /[^\d\s.,]/.test(value) && /[^a-z\s_-]/.test(value))
      .sort((a, b) => b.length - a.length);
  }

  /** For text that came from the shipper or the receiver. Hides each value: whole or in part, escaped or encoded. */
  readonly hideInOutput = (output: string): string => {
    const text = stripVTControlCharacters(output);
    const spans = [...this.#find(text), ...this.#findEncoded(text)].sort(([a], [b]) => a - b);
    let [shown, end] = ["", 0];
    for (const [from, to] of spans) {
      // The characters between two words of a secret are a part of it too.
      if (shown === "" || /[\s"'`=,]|[\p{L}\p{N}]/u.test(text.slice(end, from)))
        shown += text.slice(end, from) + HIDDEN;
      end = Math.max(end, to);
    }
    return shown + text.slice(end);
  };

  /** For Weir's own sentences, which it must not garble. Hides only whole values that are no plain word or number. */
  readonly hideInReport = (text: string): string =>
    this.#unmistakable.reduce((rest, value) => rest.replaceAll(value, HIDDEN), text);

  #isSecretWord(word: string): boolean {
    return !isCommonWord(word) && !this.#names.has(word);
  }

  #addValue({ key, value }: Setting): void {
    for (const line of linesOf(value)) {
      const words = wordsOf(line);
      const isAmbiguous = this.#names.has(line) || (words[0] === line && isCommonWord(line));
      if (isAmbiguous || (words.length === 0 && line.length < 3))
        this.#ambiguous.set(line, (this.#ambiguous.get(line) ?? new Set<string>()).add(key.toLowerCase()));
      else this.#lines.add(line);
      if (isAmbiguous) continue;
      for (const [index, word] of words.entries()) {
        if (!this.#isSecretWord(word)) continue;
        this.#words.add(word);
        this.#pairs.add(`${words[index - 1]} ${word}`).add(`${word} ${words[index + 1]}`);
        if (word.length >= SHORTEST_PIECE) this.#lines.add(word);
      }
    }
  }

  /** A comment is mostly prose, whose words an error may have too. So only those with a digit are hidden alone. */
  #addComment(comment: string): void {
    for (const line of linesOf(comment).filter((each) => /\w/.test(each) && each.length > 2)) {
      this.#lines.add(line);
      for (const word of wordsOf(line)) if (/\d/.test(word) && word.length >= SHORTEST_PIECE) this.#words.add(word);
    }
  }

  #find(original: string): Span[] {
    return spellingsOf(original).flatMap(({ text, starts }) => {
      const kept = this.#keptIn(text);
      const isPartOfKept = ([from, to]: Span) => kept[from] !== undefined && kept[from] === kept[to - 1];
      return [...this.#findLines(text), ...this.#findWords(text), ...this.#findAmbiguous(text)]
        .filter((span) => !isPartOfKept(span) || this.#isAmbiguousValue(text, span))
        .map(([from, to]): Span => [starts[from] as number, starts[to] as number]);
    });
  }

  /** For each character of a name or a time, where that starts. */
  #keptIn(text: string): (number | undefined)[] {
    const kept = new Array<number | undefined>(text.length);
    const names = [...text.matchAll(IDENTIFIER)].filter(([name]) => this.#names.has(name));
    for (const { 0: match, index } of [...names, ...text.matchAll(TIME), ...text.matchAll(/<secret>/g)])
      kept.fill(index, index, index + match.length);
    return kept;
  }

  /** Whole lines, and their starts and ends where they were cut. */
  *#findLines(text: string): Generator<Span> {
    const backwards = reversed(text);
    for (let at = 0; at < text.length; at++) {
      const { whole, longest } = this.#starts.matchAt(text, at);
      for (const length of whole) {
        if (length >= SHORTEST_PIECE || !(isInWord(text, at) || isInWord(text, at + length))) yield [at, at + length];
      }
      if (isInWord(text, at)) continue;
      const end = at + longest;
      // The first dot of an ellipsis may have matched one of the line.
      const isMarked = isCutAt(text, end) || isCutAt(text, end - 1);
      if ((isMarked || (text[end] ?? "\n") === "\n") && isTelling(text.slice(at, end), isMarked)) yield [at, end];
    }
    for (let end = 1; end <= text.length; end++) {
      if (isInWord(text, end)) continue;
      const start = end - this.#ends.matchAt(backwards, text.length - end).longest;
      const isMarked = isCutBefore(text, start) || isCutBefore(text, start + 1);
      if ((isMarked || start === 0) && isTelling(text.slice(start, end), isMarked)) yield [start, end];
    }
  }

  /** The words of values, for a shipper that takes a value apart, as it does a URL or a header. */
  *#findWords(text: string): Generator<Span> {
    let before = { word: "", start: 0 };
    for (const { 0: word, index: start } of text.matchAll(WORD)) {
      const end = start + word.length;
      const shortest = isCutAt(text, end) || isCutBefore(text, start) ? SHORTEST_CUT : SHORTEST_PIECE;
      const isPiece = word.length >= shortest && this.#isSecretWord(word) && this.#allWords.includes(word);
      if (this.#words.has(word) || isPiece) yield [start, end];
      const isSameLine = !text.slice(before.start, start).includes("\n");
      if (isSameLine && this.#pairs.has(`${before.word} ${word}`)) yield [before.start, end];
      before = { word, start };
    }
  }

  *#findAmbiguous(text: string): Generator<Span> {
    for (const value of this.#ambiguous.keys()) {
      for (let at = text.indexOf(value); at >= 0; at = text.indexOf(value, at + 1)) {
        if (this.#isAmbiguousValue(text, [at, at + value.length])) yield [at, at + value.length];
      }
    }
  }

  #isAmbiguousValue(text: string, [from, to]: Span): boolean {
    const value = text.slice(from, to);
    const keys = this.#ambiguous.get(value);
    if (!keys || isInWord(text, from) || isInWord(text, to)) return false;
    const before = text.slice(Math.max(0, from - 100), from).replace(/[ "'`:=>\\]+$/, "");
    if ([...keys].some((key) => key !== "" && before.endsWith(key))) return true;
    return !this.#names.has(value) && /^(["'`])\1(?!:)/.test(`${text[from - 1]}${text.slice(to, to + 2)}`);
  }

  /** Base64 of text that has a secret, and any that follows "Basic". */
  *#findEncoded(text: string): Generator<Span> {
    for (const { 0: run, index } of text.matchAll(BASE64)) {
      // A run that was cut may end inside a character.
      const bytes = Buffer.from(run.slice(0, run.endsWith("=") ? undefined : run.length - (run.length % 4)), "base64");
      const decoded = isUtf8(bytes) ? bytes.toString() : "";
      const isText = decoded.length >= SHORTEST_CUT && !/\p{Cc}/u.test(decoded.replace(/\s/g, ""));
      const isBasic = /basic(\s|%20|\+)$/i.test(text.slice(Math.max(0, index - 8), index)) && /.[^a-z]/.test(run);
      if (isBasic || (isText && run.length >= 8 && this.#find(decoded).length > 0)) yield [index, index + run.length];
    }
  }
}
