import { nowMs } from "../common/clock.ts";
import { addCount, addCounts } from "../common/counts.ts";
import type { Finder } from "../events/match.ts";
import { arrivingPayload, type Payload, type PayloadSpec } from "../events/payload.ts";
import { Codec } from "../events/wasm/codec.ts";
import type { Arrivals } from "./arrivals.ts";
import { Entries } from "./entries.ts";
import { excerpt, keepExample } from "./examples.ts";
import type { Connection, Exchange, Observer } from "./observer.ts";
import type { OutputRules } from "./placement.ts";
import { emptyReport, type Report } from "./report.ts";
import { Verifier } from "./verifier.ts";

/** Verifies what one output receives, and gathers it into reports. It has no ledger, so many readers can report to one aggregator. */
export class Reader implements Observer {
  readonly entries: Entries;
  readonly #verifier: Verifier;
  readonly #highest = new WeakMap<object, number[]>();
  #report = emptyReport();

  /** `createFinder` is for events that are not text. */
  constructor(spec: PayloadSpec, rules: OutputRules = {}, createFinder?: (payload: Payload) => Finder) {
    const payload = arrivingPayload(spec);
    const codec = new Codec(payload);
    this.entries = new Entries(codec);
    this.#verifier = new Verifier(codec, payload, spec, rules, createFinder?.(payload));
  }

  open(connection: Connection): Exchange {
    let arrivals: Arrivals | undefined;
    this.#report.opened.push(nowMs());
    const close = () => this.#report.closed.push(nowMs());
    return {
      read: (entries) => {
        arrivals = this.#verifier.inspect(entries);
        this.#report.maxEvents = Math.max(this.#report.maxEvents, entries.total, arrivals.items);
      },
      stored: (mayRetry) => {
        if (arrivals) this.#accept(arrivals, connection, mayRetry || connection.writable === false);
        close();
      },
      refused: (rejection) => {
        const { rule, isLimit, message } = rejection;
        const report = this.#report;
        report.rejected++;
        for (const events of arrivals?.refusedAll(rejection) ?? []) report.unstored.push(events);
        addCount(isLimit ? report.violations : report.notes, rule);
        keepExample(report.examples, { kind: "refused", what: rule, received: excerpt(message) });
        // A probe refused for a limit still counts as forwarded, so the trial fails the subject instead of ending in an
        // error.
        if (isLimit && arrivals?.probes) report.probed = true;
        const undeliverable = Object.values(arrivals?.undeliverable ?? {}).reduce((sum, count) => sum + count, 0);
        if (isLimit) addCount(report.notes, "unfitRefused", undeliverable);
        if (isLimit && arrivals?.isExpected(rule)) addCount(report.expectedRejections, rule);
        close();
      },
      abandoned: close,
    };
  }

  /** For a sink without requests: counts the entries that are loaded. */
  take(connection: Connection): void {
    this.#accept(this.#verifier.inspect(this.entries), connection);
  }

  /** The same for output that may have been cut short, which counts only if it is whole. */
  takeIfIntact(connection: Connection): void {
    const arrivals = this.#verifier.inspect(this.entries);
    if (arrivals.examples.length === 0) this.#accept(arrivals, connection);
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

  #accept(arrivals: Arrivals, connection: Connection, isUnanswered = false): void {
    const report = this.#report;
    const highest = this.#highest.get(connection) ?? [];
    this.#highest.set(connection, highest);
    const from = report.ranges.length;
    arrivals.moveTo(report.ranges, highest, nowMs());
    report.batches.push({
      from,
      to: report.ranges.length,
      place: arrivals.place,
      isPlacePerLane: arrivals.isPlacePerLane,
      isUnanswered,
    });
    report.probedLanes.push(...arrivals.probedLanes);
    report.active = true;
    report.probed ||= arrivals.probes > 0;
    report.probes += arrivals.probes;
    for (const count of Object.values(arrivals.undeliverable)) report.undeliverable += count;
    for (const events of arrivals.unstored) report.unstored.push(events);
    report.reloaded ||= arrivals.reloaded;
    report.billedBytes += arrivals.billedBytes;
    report.unexpected += arrivals.unexpected;
    addCounts(report.notes, arrivals.undeliverable);
    for (const example of arrivals.examples) keepExample(report.examples, example);
  }
}
