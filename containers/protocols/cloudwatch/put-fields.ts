import { RECORD_BODY_SPAN, RECORD_START, RECORD_TIME_SPAN } from "../../events/wasm/assembly/layout.ts";
import type { Entries } from "../../receiver/entries.ts";
import { invalidJson } from "../../receiver/serving/refusal.ts";
import { type Violation, validationError } from "../aws/json-api.ts";
import type { Destination, Write } from "./endpoint.ts";
import { checkNameLength, NAME_RULES, type NameMember } from "./name-rules.ts";
import type { Envelope } from "./put-envelope.ts";

const NOT_EMPTY = "have length greater than or equal to 1";

/** Checks the constraints of the API's model, all of them in one answer, as AWS does. */
export function checkFields(envelope: Envelope, { entries, limits }: Write): Destination {
  const violations: Violation[] = [];
  const group = readName(envelope, "logGroupName", violations);
  const stream = readName(envelope, "logStreamName", violations);
  if (envelope.get("sequenceToken")?.length === '""'.length)
    violations.push({ rule: "fieldConstraint", member: "sequenceToken", must: NOT_EMPTY });
  const member = "logEvents";
  if (!envelope.has(member)) violations.push(missing(member));
  else if (entries.total === 0) violations.push({ rule: "emptyBatch", member, shown: "'[]'", must: NOT_EMPTY });
  else if (entries.total > limits.requestEvents)
    violations.push({
      rule: "requestEvents",
      member,
      must: `have length less than or equal to ${limits.requestEvents}`,
    });
  else checkEvents(entries, violations);
  if (violations.length > 0) throw validationError(violations);
  checkNameLength(group);
  checkNameLength(stream);
  return { group, stream };
}

function readName(envelope: Envelope, member: NameMember, violations: Violation[]): string {
  const json = envelope.get(member);
  const name: string = json ? JSON.parse(json.toString()) : "";
  const rule = "invalidName";
  if (!json) violations.push(missing(member));
  else if (name === "") violations.push({ rule, member, must: NOT_EMPTY });
  else if (!NAME_RULES[member].matcher.test(name)) violations.push({ rule, member, must: NAME_RULES[member].must });
  return name;
}

function checkEvents(entries: Entries, violations: Violation[]): void {
  for (let i = 0, { count } = entries; i < count; i++) {
    // A repeat has the types of the one before.
    if (violations.length > 0 || !entries.isRepeat(i) || entries.timeMs(i) < 0) checkEvent(entries, i, violations);
  }
}

function checkEvent(entries: Entries, index: number, violations: Violation[]): void {
  hasType(entries, index, RECORD_START, "object");
  if (!hasType(entries, index, RECORD_TIME_SPAN, "number")) violations.push(missing(path(index, RECORD_TIME_SPAN)));
  else if (entries.timeMs(index) < 0) {
    const [member, shown] = [path(index, RECORD_TIME_SPAN), `'${entries.timeMs(index)}'`];
    violations.push({ rule: "negativeTimestamp", member, shown, must: "have value greater than or equal to 0" });
  }
  if (!hasType(entries, index, RECORD_BODY_SPAN, "string")) violations.push(missing(path(index, RECORD_BODY_SPAN)));
  else if (entries.field(index, RECORD_BODY_SPAN + 1) - entries.field(index, RECORD_BODY_SPAN) === '""'.length)
    violations.push({ rule: "emptyMessage", member: path(index, RECORD_BODY_SPAN), shown: "''", must: NOT_EMPTY });
}

/** False for a value that is absent or null. Any other type fails to deserialize. */
function hasType(entries: Entries, index: number, offset: number, expected: string): boolean {
  const type = entries.typeAt(index, offset);
  if (type === expected) return true;
  if (type === "absent" || type === "null") return false;
  throw invalidJson(`Expected ${expected} at '${path(index, offset)}'.`);
}

function path(index: number, offset: number): string {
  const field = offset === RECORD_TIME_SPAN ? ".timestamp" : offset === RECORD_BODY_SPAN ? ".message" : "";
  return `logEvents.${index + 1}.member${field}`;
}

function missing(member: string): Violation {
  return { rule: "missingField", member, shown: "null", must: "not be null" };
}
