import type { AWKWARD_EVENTS } from "../catalog/subject-schema.ts";

export type Awkward = (typeof AWKWARD_EVENTS)[number];

/** One kind of event in a mix, as a case writes it. */
export interface TypedEvent {
  count?: number | undefined;
  bytes?: number | "oversize" | undefined;
  text?: string | undefined;
  fill?: string | undefined;
  blank?: boolean | undefined;
  invalidUtf8?: boolean | undefined;
}

const KIB = 1024;
const PLAIN = { count: 150 };
/** What a line is cut down to. The usual buffers of 32 and 128 KiB lie between them. */
const LINE_BYTES = [20 * KIB, 64 * KIB, 200 * KIB];
const USUAL_LINE_BYTES = 4 * KIB;

/** Each is sent whole by one lane within a second or two. A `long` line is what shrinking leaves of the others. */
export const MIXES = {
  blank: [{ count: 20 }, { blank: true }, { count: 20 }, { blank: true, count: 300 }],
  oversize: [PLAIN, { bytes: "oversize", fill: '€"' }, PLAIN],
  "invalid-utf8": [PLAIN, { invalidUtf8: true }, PLAIN, { invalidUtf8: true, bytes: 200 * KIB }],
  large: [{ count: 200 }, { count: 120, bytes: 12 * KIB }],
  special: [{ count: 5 }, { text: 'say "hi" C:\\logs\t<&> ' }, { fill: "é€😀" }, { text: "%s {} \\n \\u0041 " }],
} satisfies Partial<Record<Awkward, TypedEvent[]>>;

export const AWKWARD_WORDS: Record<Awkward, string> = {
  blank: "blank lines",
  oversize: "a line over the sink's limit",
  "invalid-utf8": "invalid UTF-8",
  long: "a long line",
  large: "a burst of large lines",
  special: "quotes, escapes and non-ASCII text",
};

const sizeOf = ({ bytes = 0 }: TypedEvent) => (bytes === "oversize" ? Number.POSITIVE_INFINITY : bytes);

function kindOf(event: TypedEvent): Awkward | undefined {
  if (event.blank) return "blank";
  if (event.bytes === "oversize") return "oversize";
  if (event.invalidUtf8) return "invalid-utf8";
  if (sizeOf(event) > USUAL_LINE_BYTES) return (event.count ?? 1) > 1 ? "large" : "long";
  return event.text || event.fill ? "special" : undefined;
}

export function kindsIn(mix: TypedEvent[] = []): Awkward[] {
  return [...new Set(mix.flatMap((event) => kindOf(event) ?? []))];
}

/** Whether a mix has all that is awkward in `known`, with lines as long. */
export function hasAllOf(mix: TypedEvent[] = [], known: TypedEvent[] = []): boolean {
  const has = (wanted: TypedEvent, kind = kindOf(wanted)) =>
    !kind || mix.some((event) => (kind === "long" || kindOf(event) === kind) && sizeOf(event) >= sizeOf(wanted));
  return known.every((wanted) => has(wanted));
}

export function describeMix(mix: TypedEvent[] = []): string[] {
  return kindsIn(mix).map((kind) => {
    const leastBytes = Math.min(...mix.filter((event) => kindOf(event) === kind).map(sizeOf));
    const line = `a line of ${Math.round(leastBytes / KIB)} KiB`;
    if (kind === "long") return line;
    return kind === "invalid-utf8" && leastBytes > USUAL_LINE_BYTES ? `invalid UTF-8 in ${line}` : AWKWARD_WORDS[kind];
  });
}

/**
 * Mixes that each keep one awkward event, or only one property of it. What is awkward about its text comes before its
 * length, so that a shipper with both faults is reported for the one that this mix is there to find.
 */
export function simplerMixes(mix: TypedEvent[] = []): TypedEvent[][] {
  const awkward = mix.filter(kindOf);
  const longestBytes = Math.max(0, ...awkward.map(sizeOf));
  const isOnlyLong = awkward.length === 1 && Object.keys(awkward[0] ?? {}).length === 1;
  const candidates = [
    ...awkward.flatMap(({ bytes, ...text }) => (bytes !== undefined && kindOf(text) ? text : [])),
    ...(awkward.length > 1 ? awkward.filter(({ bytes }) => bytes === undefined) : []),
    ...LINE_BYTES.filter((bytes) => bytes < longestBytes || (bytes === longestBytes && !isOnlyLong)).map((bytes) => ({
      bytes,
    })),
    ...(awkward.length > 1 ? awkward.filter(({ bytes }) => bytes !== undefined) : []),
  ];
  return [...new Map(candidates.map((event) => [JSON.stringify(event), [PLAIN, event, PLAIN]])).values()];
}
