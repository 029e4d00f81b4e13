import type { Finder, Match, Mismatch } from "../events/match.ts";
import { Owed } from "../events/owed.ts";
import type { Form, Payload, PayloadSpec } from "../events/payload.ts";
import { hasTraces } from "../events/sample-forms.ts";
import * as layout from "../events/wasm/assembly/layout.ts";
import type { Codec } from "../events/wasm/codec.ts";
import { transformTraits } from "../transforms/registry.ts";
import { Arrivals } from "./arrivals.ts";
import type { Entries } from "./entries.ts";
import { excerpt, hasRoomFor, nameEvents } from "./examples.ts";
import { TextFinder } from "./finder.ts";
import { Fragments } from "./fragments.ts";
import { recordsIn } from "./kept-records.ts";
import { type OutputRules, packed, TimeCheck } from "./placement.ts";
import { Secrets } from "./secrets.ts";

const UNFILTERED = "an event that should have been filtered out";
const MISROUTED = "an event that belongs in another output";
const SKIPPED = { rule: "skippedLines", mayRetry: false };
const END_LENGTH = 100;

/** One line or value of the subject's output, for the slow path. */
interface OutputItem {
  value: unknown;
  text(): string;
  timeMs: number;
  /** What is wrong with its whole request, and so with each event in it. */
  requestMismatch: Mismatch | undefined;
}

/**
 * What the codec's record must show for an event to skip the slow path. All have the same keys, which keeps V8 fast.
 */
interface Expectation {
  isEvent: boolean;
  output: string | undefined;
  fieldsAs: number;
  timeMs: number | undefined;
  statedMs: number | undefined;
  removedBytes: number;
}

/** Says which events a piece of output holds, and in what state. */
export class Verifier {
  readonly #owed: Owed;
  readonly #finder: Finder;
  readonly #fragments: Fragments;
  readonly #secrets: Secrets;
  readonly #times: TimeCheck;
  readonly #expectation: Expectation[];
  readonly #reloadProbe: number | undefined;
  readonly #mayPack: boolean;
  readonly #takesOtherEvents: boolean;
  readonly #keepsRecords: boolean;
  readonly #billedOverheadBytes: number | undefined;

  constructor(codec: Codec, payload: Payload, spec: PayloadSpec, sink: OutputRules, recordFinder?: Finder) {
    this.#owed = new Owed(sink.routes, payload);
    const reading = { readsLogfmt: sink.readsLogfmt, strays: spec.strays };
    this.#finder =
      recordFinder ?? new TextFinder(codec, payload, (lane) => this.#owed.routeOf(lane)?.mayChange, reading);
    this.#takesOtherEvents = sink.takesOtherEvents ?? false;
    this.#keepsRecords = sink.keepsRecords ?? false;
    this.#fragments = new Fragments(payload.forms, spec.strays);
    this.#secrets = new Secrets(payload.forms);
    this.#times = new TimeCheck(sink, spec);
    this.#reloadProbe = payload.reloaded?.probe;
    // Records come many to a datagram, and may stay together. So may the lines of a sample's trace.
    this.#mayPack =
      sink.takesEnvelopes === true ||
      sink.mayPack === true ||
      recordFinder !== undefined ||
      (spec.sampleStyle !== undefined && hasTraces(spec.sample ?? []));
    this.#billedOverheadBytes = sink.billedOverheadBytes;
    const fieldsAs = transformTraits(spec.transform).adds?.isAttribute
      ? layout.FIELDS_AS_ATTRIBUTE
      : layout.FIELDS_AS_MEMBERS;
    this.#expectation = payload.forms.map((form: Form) => ({
      isEvent: form.role === "event" && !recordFinder,
      output: form.output,
      fieldsAs: form.fields ? fieldsAs : 0,
      timeMs: form.timeMs,
      statedMs: form.statedMs,
      removedBytes: form.removedBytes ?? 0,
    }));
  }

  /** Adds to `arrivals`, where a request or an object is read in several pieces. */
  inspect(entries: Entries, arrivals = new Arrivals()): Arrivals {
    arrivals.place = entries.place;
    arrivals.isPlacePerLane = entries.isPlacePerLane;
    this.#times.readClock();
    if (this.#keepsRecords) arrivals.records = arrivals.records.concat(recordsIn(entries));
    const mayLeak = this.#secrets.mayBeIn(entries);
    const leak = mayLeak ? this.#secrets.aroundEntries(entries) : undefined;
    const requestMismatch = entries.misdirected ? { ...entries.misdirected, cause: "misdirected" as const } : leak;
    this.#inspectEntries(entries, requestMismatch, mayLeak, arrivals);
    for (const [start, end] of entries.skipped) {
      this.#inspectSkipped(entries.codec.bytes.toString("utf8", start, end), arrivals);
    }
    if (leak && arrivals.probes === 0 && !arrivals.examples.some(({ kind }) => kind === "corrupted")) {
      countUnexpected("a secret that should have been masked", () => leak.received, arrivals);
    }
    return arrivals;
  }

  #inspectEntries(entries: Entries, requestMismatch: Mismatch | undefined, mayLeak: boolean, arrivals: Arrivals): void {
    const { count } = entries;
    const isSuspect = requestMismatch !== undefined || (mayLeak && !entries.isDecoded);
    /** What the slow path found intact, in the entry that the latest ones repeat. They have its place, its fields, and no secret. */
    let proven: Expectation | undefined;
    for (let i = 0; i < count; i++) {
      const form = entries.formOf(i);
      const expectation = form === layout.UNMATCHED ? undefined : this.#expectation[form];
      if (proven && !entries.isRepeat(i)) proven = undefined;
      const isSettled =
        expectation !== undefined &&
        (entries.isBare(i)
          ? // Lines that hold intact events and nothing else cannot hold a secret.
            expectation.fieldsAs === 0
          : !isSuspect &&
            (expectation === proven ||
              (entries.isMatched(i) && hasFields(expectation, entries, i) && (!mayLeak || proven !== undefined))));
      if (isSettled && this.#fits(expectation, entries, i)) {
        i = this.#countRun(expectation, entries, i, arrivals);
      } else proven = this.#inspectEntry(entries, i, requestMismatch, arrivals) ? expectation : undefined;
    }
  }

  /** Counts an entry, and the repeats that go on with its numbers under the same time. Returns the index of the last. */
  #countRun({ removedBytes }: Expectation, entries: Entries, first: number, arrivals: Arrivals): number {
    const { count } = entries;
    const form = entries.field(first, layout.RECORD_FORM);
    const lane = entries.field(first, layout.RECORD_LANE);
    const number = entries.field(first, layout.RECORD_NUMBER);
    const timeMs = entries.timeMs(first);
    let events = entries.field(first, layout.RECORD_COUNT);
    let textBytes = entries.field(first, layout.RECORD_TEXT_BYTES);
    let storedBytes = entries.storedBytes(first);
    let next = first + 1;
    for (; next < count && !entries.isBare(first); next++, events++) {
      const goesOn =
        entries.field(next, layout.RECORD_FORM) === form &&
        entries.field(next, layout.RECORD_MATCHED_BY) === layout.BY_PATTERN &&
        entries.field(next, layout.RECORD_LANE) === lane &&
        entries.field(next, layout.RECORD_NUMBER) === number + events &&
        entries.timeMs(next) === timeMs &&
        !entries.refusalOf(next);
      if (!goesOn) break;
      textBytes += entries.field(next, layout.RECORD_TEXT_BYTES);
      storedBytes += entries.storedBytes(next);
    }
    const tick = entries.field(first, layout.RECORD_TICK) >>> 0;
    const lastTick = entries.field(next - 1, layout.RECORD_LAST_TICK) >>> 0;
    arrivals.items += events;
    const bytes = textBytes + events * removedBytes;
    if (this.#owed.leavesOut(lane, number >>> 0, events)) {
      // The codec gives only the run's size, so each of its events gets an equal part.
      for (let each = number >>> 0, left = events; left > 0; each++, left--) {
        if (this.#owed.leavesOut(lane, each))
          countUnexpected(MISROUTED, () => entries.codec.text(form, lane, each, tick), arrivals);
        else arrivals.intact(lane, each, tick, Math.round(bytes / events));
      }
    } else arrivals.intact(lane, number >>> 0, tick, bytes, events, lastTick);
    this.#bill(storedBytes, next - first, arrivals);
    return next - 1;
  }

  #fits(expectation: Expectation, entries: Entries, index: number): boolean {
    return (
      expectation.isEvent &&
      this.#owed.has(entries.field(index, layout.RECORD_LANE), expectation) &&
      !entries.refusalOf(index) &&
      this.#times.isRight(expectation.timeMs, expectation.statedMs, entries.timeMs(index))
    );
  }

  #bill(storedBytes: number, entryCount: number, arrivals: Arrivals): void {
    if (this.#billedOverheadBytes === undefined) return;
    arrivals.billedBytes += storedBytes + entryCount * this.#billedOverheadBytes;
  }

  /**
   * Returns whether it is one intact event. An item that the sink did not store is not delivered, but still counts as a
   * probe or as unexpected output.
   */
  #inspectEntry(entries: Entries, index: number, requestMismatch: Mismatch | undefined, arrivals: Arrivals): boolean {
    const [value, refusal, timeMs] = [entries.value(index), entries.refusalOf(index), entries.timeMs(index)];
    const stored = refusal === undefined;
    const item = { value, text: () => entries.text(index), timeMs, requestMismatch };
    const matches = this.#finder.find(value);
    arrivals.items++;
    if (matches.length === 0) this.#countUnmarked(item, arrivals);
    if (stored && !(matches.length > 0 && matches.every(isProbe))) this.#bill(entries.storedBytes(index), 1, arrivals);
    const isPacked = matches.length > 1 && !this.#mayPack;
    const itemMismatch = isPacked ? packed(matches.length, excerpt(item.text())) : this.#secrets.inValue(value);
    let isIntact = false;
    for (const match of matches) {
      const { form, marker } = match;
      if (form.role === "probe") this.#countProbe(match, arrivals);
      else if (form.role === "undeliverable") countUndeliverable(match, stored, arrivals);
      else if (form.role === "filtered") countUnexpected(UNFILTERED, item.text, arrivals);
      else if (!this.#isOwed(match)) countUnexpected(MISROUTED, item.text, arrivals);
      else if (refusal) arrivals.refused(refusal, marker.lane, marker.number);
      else {
        const mismatch = this.#firstMismatch(match, item, itemMismatch, isPacked);
        countMatch(match, mismatch, arrivals);
        isIntact = !mismatch;
      }
    }
    return isIntact && matches.length === 1;
  }

  #isOwed({ marker: { lane, number }, form }: Match): boolean {
    return this.#owed.has(lane, form) && !this.#owed.leavesOut(lane, number);
  }

  /** Packing comes first, because it often changes the text too, and is the cause. */
  #firstMismatch({ form, mismatch }: Match, item: OutputItem, itemMismatch: Mismatch | undefined, isPacked: boolean) {
    if (isPacked) return itemMismatch;
    return mismatch ?? itemMismatch ?? item.requestMismatch ?? this.#times.check(form, item.timeMs);
  }

  /** What the sink could not read. That is the subject's mistake even if it began as an undeliverable event. */
  #inspectSkipped(text: string, arrivals: Arrivals): void {
    const matches = this.#finder.find(text);
    for (const match of matches) {
      const { form, marker } = match;
      if (form.role === "probe") this.#countProbe(match, arrivals);
      else if (form.role === "event" && this.#isOwed(match)) arrivals.refused(SKIPPED, marker.lane, marker.number);
    }
    if (matches.length > 0 && matches.every(({ form }) => form.role === "probe" || form.role === "event")) return;
    countUnexpected("output that the sink skipped as invalid JSON, or as no event", () => bothEnds(text), arrivals);
  }

  #countProbe({ marker, mismatch }: Match, arrivals: Arrivals): void {
    arrivals.probes++;
    arrivals.probedLanes.add(marker.lane);
    arrivals.reloaded ||= marker.form === this.#reloadProbe && !mismatch;
  }

  #countUnmarked(item: OutputItem, arrivals: Arrivals): void {
    const fragment = this.#fragments.recognise(item.value);
    if (fragment) arrivals.addUndeliverable(fragment, fragment === "unfitBlank" ? ["emptyMessage"] : undefined);
    else if (!this.#takesOtherEvents) countUnexpected("output with no marker", item.text, arrivals);
  }
}

const isProbe = ({ form }: Match) => form.role === "probe";

function hasFields({ fieldsAs }: Expectation, entries: Entries, index: number): boolean {
  return fieldsAs === 0 || fieldsAs === entries.field(index, layout.RECORD_FIELDS);
}

function countUnexpected(what: string, text: () => string, arrivals: Arrivals): void {
  arrivals.unexpected++;
  if (hasRoomFor(arrivals.examples, "unexpected")) {
    arrivals.examples.push({ kind: "unexpected", what, received: excerpt(text()) });
  }
}

/** A line that was cut badly shows it at its end. */
function bothEnds(text: string): string {
  return text.length > 2 * END_LENGTH ? `${text.slice(0, END_LENGTH)}…${text.slice(-END_LENGTH)}` : text;
}

function countUndeliverable({ form, mismatch }: Match, stored: boolean, arrivals: Arrivals): void {
  const note = !stored ? "unfitDropped" : mismatch ? "unfitCut" : "unfitStored";
  // An event with invalid UTF-8 may pass the limit once it is repaired.
  const mayBeTooLarge = form.oversize || form.invalidUtf8;
  arrivals.addUndeliverable(note, mismatch ? undefined : mayBeTooLarge ? ["eventBytes"] : []);
}

function countMatch(match: Match, mismatch: Mismatch | undefined, arrivals: Arrivals): void {
  const { lane, number, tick } = match.marker;
  if (!mismatch) {
    arrivals.intact(lane, number, tick, match.bytes);
    return;
  }
  arrivals.damaged(lane, number);
  if (hasRoomFor(arrivals.examples, "corrupted")) {
    arrivals.examples.push({ kind: "corrupted", what: nameEvents(lane, number), ...mismatch });
  }
}
