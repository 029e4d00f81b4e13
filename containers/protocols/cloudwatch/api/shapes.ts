// Checks a call's input against its constraints, and reports all that it breaks in one answer, as AWS does.

import { type Violation, validationError } from "../../aws/json-api.ts";
import { checkNameLength } from "../name-rules.ts";
import { apiError } from "./errors.ts";

/** Returns the value, typed. One of another type is refused at once; other faults are added to `broken`. */
export type Shape<T> = (value: unknown, member: string, broken: Violation[]) => T;
type Members = Record<string, Shape<unknown>>;
export type InputOf<Shapes extends Members> = { [Name in keyof Shapes]: ReturnType<Shapes[Name]> };

/** A request of a megabyte could break a constraint many thousand times. */
const MOST_REPORTED = 20;
const rule = "fieldConstraint";

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);
const wrongType = (member: string, expected: string) =>
  apiError("SerializationException", "invalidJson", `${member} must be ${expected}.`);

function outside(what: "length" | "value", given: number, least: number, most: number): string | undefined {
  if (given < least) return `have ${what} greater than or equal to ${least}`;
  return given > most ? `have ${what} less than or equal to ${most}` : undefined;
}

function note(broken: Violation[], member: string, must: string | undefined, shown?: string): void {
  if (must && broken.length < MOST_REPORTED) broken.push({ rule, member, must, shown });
}

/** The pattern is in Java's syntax, and covers the whole text. */
export function text(least: number, most: number, pattern?: string): Shape<string> {
  const matcher = pattern && new RegExp(`^(?:${pattern})$`, "u");
  return (value, member, broken) => {
    if (typeof value !== "string") throw wrongType(member, "a string");
    const misfit = matcher && !matcher.test(value) ? `satisfy regular expression pattern: ${pattern}` : undefined;
    note(broken, member, outside("length", [...value].length, least, most) ?? misfit);
    return value;
  };
}

/** AWS has a message of its own for a name that is too long. */
export function name(shape: Shape<string>): Shape<string> {
  return (value, member, broken) => {
    if (typeof value === "string") checkNameLength(value);
    return shape(value, member, broken);
  };
}

export function oneOf(words: string[]): Shape<string> {
  return (value, member, broken) => {
    if (typeof value !== "string") throw wrongType(member, "a string");
    if (!words.includes(value)) note(broken, member, `satisfy enum value set: [${words.join(", ")}]`);
    return value;
  };
}

export const flag: Shape<boolean> = (value, member) => {
  if (typeof value !== "boolean") throw wrongType(member, "true or false");
  return value;
};

export function integer(least = -Infinity, most = Infinity): Shape<number> {
  return (value, member, broken) => {
    if (typeof value !== "number" || !Number.isInteger(value)) throw wrongType(member, "a whole number");
    note(broken, member, outside("value", value, least, most), `'${value}'`);
    return value;
  };
}

export function list(least: number, most: number, each: Shape<string>): Shape<string[]> {
  return (value, member, broken) => {
    if (!Array.isArray(value)) throw wrongType(member, "a list of strings");
    note(broken, member, outside("length", value.length, least, most));
    return value.map((element, index) => each(element, `${member}.${index + 1}.member`, broken));
  };
}

export function map(
  least: number,
  most: number,
  keys: Shape<string>,
  values: Shape<string>,
): Shape<Record<string, string>> {
  return (value, member, broken) => {
    if (!isObject(value)) throw wrongType(member, "an object of strings");
    const pairs = Object.entries(value);
    note(broken, member, outside("length", pairs.length, least, most));
    return Object.fromEntries(
      pairs.map(([key, each]) => [keys(key, `${member}.key`, broken), values(each, `${member}.value`, broken)]),
    );
  };
}

/** Null counts as absent. */
export function optional<T>(shape: Shape<T>): Shape<T | undefined> {
  return (value, member, broken) => (value === undefined || value === null ? undefined : shape(value, member, broken));
}

export function required<T>(shape: Shape<T>): Shape<T> {
  return (value, member, broken) => {
    if (value !== undefined && value !== null) return shape(value, member, broken);
    note(broken, member, "not be null", "null");
    return undefined as T;
  };
}

/** Members that the call does not have are ignored. */
export function readInput<Shapes extends Members>(shapes: Shapes, body: unknown): InputOf<Shapes> {
  if (!isObject(body)) throw wrongType("The body", "a JSON object");
  const broken: Violation[] = [];
  const members = Object.entries(shapes).map(([member, shape]) => [member, shape(body[member], member, broken)]);
  if (broken.length > 0) throw validationError(broken);
  return Object.fromEntries(members);
}
