import type { Form } from "../events/payload.ts";
import { IS_STRAY, type Stray } from "../events/strays.ts";
import { decodeJson } from "./finder.ts";

/** What may be left of an event's closing tag, after a character that a cut has broken. */
const TAG_END = /^\uFFFD*(?: id=|id=|d=|=)?[0-9a-f]{0,8}$/;
/** That bounds its depth too. */
const MOST_WRAPPED_LENGTH = 4096;
const FILL_REPEATS = 8;
/** The fill of an event with invalid UTF-8, with its invalid bytes in any spelling, or left out. */
const REPAIRED_FILL = /~([^~]{0,8}~)\1{6}/;

/** A message may itself be JSON, in which a shipper has wrapped the line. */
function leavesOf(given: unknown): unknown[] {
  const value =
    typeof given === "string" && given.length < MOST_WRAPPED_LENGTH && given.startsWith("{")
      ? (decodeJson(given) ?? given)
      : given;
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(leavesOf) : [value];
}

/** Recognises output that has no marker, but comes from an undeliverable event: a blank line, or a piece of a split one. Or it is a stray. */
export class Fragments {
  readonly #hasBlanks: boolean;
  readonly #hasInvalid: boolean;
  readonly #fills: string[];
  readonly #strays: Stray[];

  constructor(forms: Form[], strays: Stray[] = []) {
    this.#strays = strays;
    this.#hasBlanks = forms.some((form) => form.blank);
    this.#hasInvalid = forms.some((form) => form.invalidUtf8);
    this.#fills = forms.flatMap(({ role, fill }) => (role === "undeliverable" && fill) || []);
  }

  /** The name of the note under which the output is counted, or undefined if it is no fragment. */
  recognise(value: unknown): "unfitBlank" | "unfitPiece" | "unfitStray" | undefined {
    if (!this.#hasBlanks && this.#fills.length === 0 && this.#strays.length === 0) return undefined;
    const leaves = leavesOf(value);
    const texts = leaves.filter((leaf) => typeof leaf === "string").map((text) => text.replace(/\r?\n$/, ""));
    if (this.#strays.some((stray) => texts.some(IS_STRAY[stray]))) return "unfitStray";
    if (texts.some((text) => this.#fills.some((fill) => isPiece(text, fill)))) return "unfitPiece";
    if (this.#hasInvalid && texts.some((text) => REPAIRED_FILL.test(text))) return "unfitPiece";
    const isBlank = texts.length === 0 || leaves.includes(null) || texts.some((text) => text.trim() === "");
    return this.#hasBlanks && isBlank ? "unfitBlank" : undefined;
  }
}

function isPiece(text: string, fill: string): boolean {
  const spellings = [fill, JSON.stringify(fill).slice(1, -1)];
  if (spellings.some((spelling) => text.includes(spelling.repeat(FILL_REPEATS)))) return true;
  return text !== "" && TAG_END.test([...fill].reduce((rest, character) => rest.replaceAll(character, ""), text));
}
