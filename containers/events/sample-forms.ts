import type { Form, Payload } from "./form.ts";

/** How a sample's lines keep their form. */
export interface SampleStyle {
  /** Plain lines start as they did, and end with the marker. Only the slow path can verify them. */
  markerLast: boolean;
  /** Comes before each line. A subject may keep it or take it off. */
  prefix?: string | undefined;
  /** Probes take the lines in turn, as the subject may drop the first. */
  probesEveryLine?: boolean | undefined;
}

const [PLAIN, JSON_LINE] = [1, 2];
/** From an event's form to that of a probe with the same line. */
const TO_PROBE = 2;
/** Lanes start this far apart in the lines, so that they do not send the same text together. */
const LANE_STRIDE = 7919;
const CONTINUATION = /^([ \t]|Caused by: |Traceback |goroutine \d)/;

export const hasTraces = (lines: string[]) => lines.some((line) => CONTINUATION.test(line));

/** The members of a line that is a JSON object. */
function membersOf(line: string): string | undefined {
  if (!line.startsWith("{") || !line.endsWith("}")) return undefined;
  try {
    return Object.hasOwn(JSON.parse(line), "weir") ? undefined : line.slice(1, -1).trim() || undefined;
  } catch {
    return undefined;
  }
}

/** Each line becomes an event, in order. A JSON object gets one more member, which holds the marker. */
export function inSampleForms(
  seed: number,
  lines: string[],
  { markerLast, prefix = "", probesEveryLine }: SampleStyle,
  isSent: boolean,
  spell = (text: string) => text,
): Payload {
  const members = lines.map(membersOf);
  const sample = lines.map((line, index) =>
    spell(members[index] ? `${members[index]},"weir":"` : markerLast ? `${line} ` : line),
  );
  const bodyBytes = sample.reduce((most, line) => Math.max(most, Buffer.byteLength(line)), 0);
  const head = isSent ? prefix : "";
  const shared = { role: "event", lead: "", bodyBytes, removedBytes: prefix.length - head.length } as const;
  const plain: Form = { ...shared, head, tail: "", markerLast };
  const json: Form = { ...shared, head: `${head}{`, tail: spell('"}'), markerLast: true, json: true };
  const schedule = Uint8Array.from(members, (each) => (each ? JSON_LINE : PLAIN));
  const probe: Form = { ...(schedule[0] === PLAIN ? plain : json), role: "probe" };
  const payload = { seed, forms: [probe, plain, json], probe: 0, schedule, sample, laneStride: LANE_STRIDE, prefix };
  if (!probesEveryLine) return payload;
  const forms: Form[] = [...payload.forms, { ...plain, role: "probe" }, { ...json, role: "probe" }];
  return { ...payload, forms, probes: schedule.map((form) => form + TO_PROBE) };
}

/** Which line of a sample, or which place of a mix, a lane sends under this number. */
export function slotOf(
  { schedule, laneStride = 0 }: Pick<Payload, "schedule" | "laneStride">,
  lane: number,
  number: number,
): number {
  return (number + lane * laneStride) % schedule.length;
}
