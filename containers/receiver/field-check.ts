import type { Mismatch } from "../events/match.ts";
import type { Form } from "../events/payload.ts";
import type { Fields } from "../transforms/transform.ts";
import { excerpt } from "./examples.ts";

export type JsonObject = Record<string, unknown>;

const RFC_3339 = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:?\d\d)$/;

function isRight(value: unknown, accepted: Fields[string]): boolean {
  if (accepted.includes(value as string)) return true;
  const times = [value, accepted[0]].filter((time): time is string => typeof time === "string" && RFC_3339.test(time));
  return times.length === 2 && Date.parse(times[0] as string) === Date.parse(times[1] as string);
}

/**
 * Checks that the transform was applied to an event whose text is intact. An OTLP record's fields are its attributes.
 */
export function checkFields({ fields }: Form, parents: JsonObject[], whole: unknown): Mismatch | undefined {
  const received = () => excerpt(JSON.stringify(parents[0] ?? whole));
  if (!fields) return undefined;
  const wanted = Object.entries(fields);
  const wrongIn = (parent: JsonObject) => wanted.filter(([name, accepted]) => !isRight(parent[name], accepted));
  const candidates = parents.flatMap((parent): JsonObject[] => [parent, Object(parent.attributes)]);
  const wrong = candidates.map(wrongIn).reduce((best, next) => (next.length < best.length ? next : best), wanted);
  if (wrong.length === 0) return undefined;
  const members = JSON.stringify(Object.fromEntries(wrong.map(([name, [value]]) => [name, value])));
  return { cause: "fields", expected: `the fields ${members} beside the event`, received: received() };
}
