import { LIMITS } from "./traits.ts";

type FieldType = "object" | "text" | "date" | "long" | "float" | "boolean";

/** Why a document is refused. `isLimit` is for what the server refuses other than as it parses. */
export interface Problem {
  reason: string;
  isLimit?: boolean;
}

const DATE = /^\d{4}-\d\d(-\d\d(T\d\d(:\d\d(:\d\d([.,]\d{1,9})?)?)?(Z|[+-]\d\d(:?\d\d)?)?)?)?$/;

function typeOf(value: unknown): FieldType {
  if (typeof value === "string") return DATE.test(value) ? "date" : "text";
  if (typeof value === "number") return Number.isInteger(value) ? "long" : "float";
  return typeof value === "boolean" ? "boolean" : "object";
}

/** The server converts what it can. */
function fits(value: unknown, type: FieldType): boolean {
  const own = typeOf(value);
  if (own === type) return true;
  if (own === "object" || type === "object") return false;
  if (type === "boolean") return value === "true" || value === "false" || value === "";
  return type === "text" || (own !== "boolean" && Number.isFinite(Number(value)) && !(type === "date" && value === ""));
}

/** An index's dynamic mapping: each field keeps the type of its first value. A dot in a name makes an object. */
export class Mapping {
  readonly #types = new Map<string, FieldType>();
  #fields = 0;

  /** Takes the document's new fields, unless there is a problem. */
  add(document: object): Problem | undefined {
    const added = new Map<string, FieldType>();
    const problem = this.#check(document, "", 1, added);
    if (problem) return problem;
    // A text has a keyword beside it.
    const fields = this.#fields + added.size + [...added.values()].filter((type) => type === "text").length;
    if (fields > LIMITS.fields)
      return { reason: `Limit of total fields [${LIMITS.fields}] has been exceeded`, isLimit: true };
    this.#fields = fields;
    for (const [path, type] of added) this.#types.set(path, type);
    return undefined;
  }

  #check(object: object, prefix: string, depth: number, added: Map<string, FieldType>): Problem | undefined {
    if (depth > LIMITS.depth) return { reason: `Limit of mapping depth [${LIMITS.depth}] has been exceeded` };
    for (const [key, given] of Object.entries(object)) {
      const dot = key.indexOf(".");
      const path = prefix + (dot < 0 ? key : key.slice(0, dot));
      const values = dot < 0 ? [given].flat(LIMITS.depth) : [{ [key.slice(dot + 1)]: given }];
      for (const value of values.filter((each) => each !== null)) {
        const type = this.#types.get(path) ?? added.get(path) ?? typeOf(value);
        if (!this.#types.has(path)) added.set(path, type);
        if (!fits(value, type)) return { reason: `failed to parse field [${path}] of type [${type}]` };
        const problem = type === "object" ? this.#check(value, `${path}.`, depth + 1, added) : undefined;
        if (problem) return problem;
      }
    }
    return undefined;
  }
}
