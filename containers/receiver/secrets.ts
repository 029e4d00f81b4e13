import type { Mismatch } from "../events/match.ts";
import type { Form } from "../events/payload.ts";
import { SECRET_START } from "../transforms/regex-mask.ts";
import type { Entries } from "./entries.ts";
import { excerpt } from "./examples.ts";

const ESCAPE = /\\(?:\\|u([\da-fA-F]{4}))/g;
/** How the JSON escape of any digit begins. */
const ESCAPED_DIGIT = "\\u003";
const MOST_ENCODINGS = 8;
const CONTEXT_LENGTH = 80;

/** The text, and what it becomes as each level of escaping is removed. */
function spellingsOf(text: string): string[] {
  const spellings = [text];
  for (let last = text; spellings.length <= MOST_ENCODINGS && last.includes("\\"); spellings.push(last)) {
    last = last.replace(ESCAPE, (_, hex) => (hex ? String.fromCharCode(Number.parseInt(hex, 16)) : "\\"));
    if (last === spellings.at(-1)) break;
  }
  return spellings;
}

/** Looks for the texts that a mask should have removed. */
export class Secrets {
  readonly #secrets: string[];

  constructor(forms: Form[]) {
    this.#secrets = [...new Set(forms.flatMap(({ secret }) => secret ?? []))];
  }

  /** False only if no part of the request holds a secret. Makes no string of the body. */
  mayBeIn(entries: Entries): boolean {
    if (this.#secrets.length === 0) return false;
    if (entries.isDecoded || entries.holds(SECRET_START) || entries.holds(ESCAPED_DIGIT)) return true;
    return headOf(entries).includes(SECRET_START);
  }

  inValue(value: unknown): Mismatch | undefined {
    if (this.#secrets.length === 0) return undefined;
    return this.#find(typeof value === "string" ? value : JSON.stringify(value), this.#secrets, "");
  }

  /** A secret that is in the request, but in none of its entries, where it would count against that entry alone. */
  aroundEntries(entries: Entries): Mismatch | undefined {
    const places = Object.entries({
      "in a resource or scope of its request: ": JSON.stringify(entries.origins()),
      "in the URL or headers of its request: ": headOf(entries),
      "elsewhere in its request: ": entries.holds(SECRET_START) || entries.holds("\\u") ? entries.body.toString() : "",
    });
    const held = places.flatMap(([, text]) => this.#heldBy(text));
    if (held.length === 0) return undefined;
    const inEntries = this.#heldBy(JSON.stringify(Array.from({ length: entries.count }, (_, i) => entries.value(i))));
    const others = held.filter((secret) => !inEntries.includes(secret));
    return places.map(([where, text]) => this.#find(text, others, where)).find(Boolean);
  }

  #heldBy(text: string): string[] {
    const spellings = spellingsOf(text).filter((spelling) => spelling.includes(SECRET_START));
    return this.#secrets.filter((secret) => spellings.some((spelling) => spelling.includes(secret)));
  }

  #find(text: string, secrets: string[], where: string): Mismatch | undefined {
    for (const spelling of spellingsOf(text)) {
      const secret = secrets.find((each) => spelling.includes(each));
      if (secret === undefined) continue;
      const shown = excerpt(spelling, Math.max(0, spelling.indexOf(secret) - CONTEXT_LENGTH));
      return { cause: "secret", expected: `no ${secret} anywhere`, received: where + shown.replace(/\p{Cc}+/gu, " ") };
    }
    return undefined;
  }
}

function headOf({ request }: Entries): string {
  return request ? [request.url, ...request.rawHeaders].join(" ") : "";
}
