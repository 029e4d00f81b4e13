import { nowMs } from "../common/clock.ts";
import { addCount, addCounts } from "../common/counts.ts";
import { type EventId, eventId, findMarkers, type Marker } from "../events/marker.ts";
import type { Finder } from "../events/match.ts";
import { arrivingPayload, type Form, type Payload, type PayloadSpec } from "../events/payload.ts";
import { RECORD_LANE, RECORD_NUMBER, UNMATCHED } from "../events/wasm/assembly/layout.ts";
import { Codec } from "../events/wasm/codec.ts";
import { Arrivals } from "./arrivals.ts";
import { Entries } from "./entries.ts";
import { excerpt, keepExample } from "./examples.ts";
import type { Connection, Exchange, Observer, Rejection, Staged, WriteDetails } from "./observer.ts";
import type { OutputRules } from "./placement.ts";
import { emptyReport, type Report } from "./report.ts";
import { Verifier } from "./verifier.ts";

/** Verifies what one output receives, and gathers it into reports. It has no ledger, so many readers can report to one aggregator. */
export class Reader implements Observer {
  readonly entries: Entries;
  readonly forms: Form[];
  readonly #verifier: Verifier;
  readonly #staged = new WeakMap<Staged, Arrivals>();
  readonly #highest = new WeakMap<object, number[]>();
  #report = emptyReport();

  /** `createFinder` is for events that are not text. */
  constructor(spec: PayloadSpec, rules: OutputRules = {}, createFinder?: (payload: Payload) => Finder) {
    const payload = arrivingPayload(spec);
    const codec = new Codec(payload);
    this.forms = payload.forms;
    this.entries = new Entries(codec);
    this.#verifier = new Verifier(codec, payload, spec, rules, createFinder?.(payload));
  }

  open(connection: Connection): Exchange {
    const parts: Arrivals[] = [];
    const details: WriteDetails = {};
    let own: Arrivals | undefined;
    this.#report.opened.push(nowMs());
    const close = () => this.#report.closed.push(nowMs());
    return {
      read: (entries) => {
        const isFirst = own === undefined;
        own = this.#verifier.inspect(entries, own);
        if (isFirst) parts.push(own);
        this.#report.maxEvents = Math.max(this.#report.maxEvents, entries.total, own.items);
      },
      include: (staged) => void parts.push(this.#staged.get(staged) as Arrivals),
      describe: (more) => void Object.assign(details, more),
      stored: (mayRetry) => {
        this.#accept(parts, connection, details, mayRetry || connection.writable === false);
        close();
      },
      refused: (rejection) => {
        this.#reject(parts, rejection);
        close();
      },
      inDoubt: () => {
        for (const part of parts) this.#report.inDoubt.push(...part.refusedAll({ rule: "inDoubt" }));
        close();
      },
      abandoned: close,
    };
  }

  stage(): Staged {
    const arrivals = new Arrivals();
    const staged: Staged = {
      read: (entries) => void this.#verifier.inspect(entries, arrivals),
      hold: (rule) => {
        for (const events of arrivals.refusedAll({ rule })) this.#report.unstored.push(events);
      },
      refuse: (refusal) => arrivals.refuseAll(refusal),
    };
    this.#staged.set(staged, arrivals);
    return staged;
  }

  /** The form that a loaded entry's marker names, whether its event is intact or not. */
  formIn(index: number): Form | undefined {
    const form = this.entries.formOf(index);
    return this.forms[form === UNMATCHED ? (this.#markerIn(index)?.form ?? UNMATCHED) : form];
  }

  /** The event of the ledger that a loaded entry's marker names; -1 if there is none. */
  identify(index: number): EventId {
    const { entries } = this;
    const marker = entries.formOf(index) === UNMATCHED ? this.#markerIn(index) : undefined;
    if (this.formIn(index)?.role !== "event") return -1;
    if (marker) return eventId(marker.lane, marker.number);
    return eventId(entries.field(index, RECORD_LANE), entries.field(index, RECORD_NUMBER) >>> 0);
  }

  #markerIn(index: number): Marker | undefined {
    return findMarkers(this.entries.text(index), this.forms.length)[0];
  }

  /** For a sink without requests: counts the entries that are loaded. */
  take(connection: Connection): void {
    this.#accept([this.#verifier.inspect(this.entries)], connection);
  }

  /** The same for output that may have been cut short, which counts only if it is whole. */
  takeIfIntact(connection: Connection): void {
    const arrivals = this.#verifier.inspect(this.entries);
    if (arrivals.examples.length === 0) this.#accept([arrivals], connection);
    else this.note("cutLines");
  }

  note(name: string, count = 1): void {
    addCount(this.#report.notes, name, count);
  }

  takeReport(): Report {
    const report = this.#report;
    this.#report = emptyReport();
    report.atMs = nowMs();
    return report;
  }

  #reject(parts: Arrivals[], rejection: Rejection): void {
    const { rule, isLimit, message } = rejection;
    const report = this.#report;
    report.rejected++;
    addCount(isLimit ? report.violations : report.notes, rule);
    keepExample(report.examples, { kind: "refused", what: rule, received: excerpt(message) });
    for (const arrivals of parts) {
      for (const events of arrivals.refusedAll(rejection)) report.unstored.push(events);
      // A probe refused for a limit still counts as forwarded, so the trial fails the subject instead of ending in an
      // error.
      if (isLimit && arrivals.probes) report.probed = true;
      const undeliverable = Object.values(arrivals.undeliverable).reduce((sum, count) => sum + count, 0);
      if (isLimit) addCount(report.notes, "unfitRefused", undeliverable);
    }
    if (isLimit && parts.length > 0 && parts.every((arrivals) => arrivals.isExpected(rule)))
      addCount(report.expectedRejections, rule);
  }

  #accept(
    parts: Arrivals[],
    connection: Connection,
    { bill, ...details }: WriteDetails = {},
    isUnanswered = false,
  ): void {
    const report = this.#report;
    const highest = this.#highest.get(connection) ?? [];
    this.#highest.set(connection, highest);
    const from = report.ranges.length;
    let [items, probes] = [0, 0];
    for (const arrivals of parts) {
      arrivals.moveTo(report.ranges, highest, nowMs());
      report.probedLanes.push(...arrivals.probedLanes);
      if (arrivals.records.length > 0) report.records = (report.records ?? []).concat(arrivals.records);
      items += arrivals.items;
      probes += arrivals.probes;
      for (const count of Object.values(arrivals.undeliverable)) report.undeliverable += count;
      for (const events of arrivals.unstored) report.unstored.push(events);
      report.reloaded ||= arrivals.reloaded;
      report.billedBytes += arrivals.billedBytes;
      report.unexpected += arrivals.unexpected;
      addCounts(report.notes, arrivals.undeliverable);
      for (const example of arrivals.examples) keepExample(report.examples, example);
    }
    const { place, isPlacePerLane } = parts[0] ?? {};
    report.batches.push({ from, to: report.ranges.length, place, isPlacePerLane, isUnanswered, ...details });
    report.active = true;
    report.maxEvents = Math.max(report.maxEvents, items);
    report.probed ||= probes > 0;
    report.probes += probes;
    if (!bill) return;
    const notProbes = Math.max(0, 1 - probes / Math.max(1, items));
    report.billedBytes += Math.round(bill.bytes * notProbes);
    report.billedUnits += Math.round(bill.units * notProbes);
  }
}
