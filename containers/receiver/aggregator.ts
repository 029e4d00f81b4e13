import { addCounts, IN_DAMAGED_BYTES } from "../common/counts.ts";
import { type LaneSent, Ledger } from "../events/ledger.ts";
import { laneAndNumber } from "../events/marker.ts";
import { NumberSet } from "../events/number-set.ts";
import { Owed } from "../events/owed.ts";
import { unwrap } from "../events/wrap.ts";
import type { Example, OutputReport, Progress, RepeatAllowance, WindowSpec } from "./control.ts";
import { keepExample, nameEvents } from "./examples.ts";
import { InFlight } from "./in-flight.ts";
import { type KeptRecord, MOST_KEPT_RECORDS } from "./kept-records.ts";
import { LossCauses } from "./loss-causes.ts";
import { PlaceOwners } from "./place-owners.ts";
import { type EventsVisitor, Places } from "./places.ts";
import { Repeats } from "./repeats.ts";
import { type Batch, DAMAGED, emptyReport, RANGE, RANGE_LENGTH, type Report } from "./report.ts";
import { Retries } from "./retries.ts";
import { StoredKeys } from "./stored-keys.ts";
import { Window } from "./window.ts";

/** For a resend on a busy host. */
const RESEND_SLACK_MS = 2000;

/** More than a subject has in flight. */
const RECENT_BATCHES = 1024;

/** Owns one output's ledger, and merges the reports of any number of readers into it. */
export class Aggregator {
  readonly retries = new Retries();
  readonly #repeats = new Repeats();
  readonly #places = new Places();
  readonly #keys = new StoredKeys();
  /** By lane: the events that were once withdrawn. When they are stored again, they add nothing to a rate. */
  readonly #withdrawn: NumberSet[] = [];
  /** By lane: the events that may have been in bytes that a power cut damaged. */
  readonly #atRisk: NumberSet[] = [];
  readonly #ledger = new Ledger();
  readonly #causes = new LossCauses(this.#ledger);
  readonly #owners = new PlaceOwners();
  readonly #owed: Owed;
  /** The causes after which the subject has no reason to send an event again. */
  readonly #refusalByLane: Record<number, string> = {};
  readonly #finalCauses = new Set<string>();
  readonly probedLanes = new Set<number>();
  readonly records: KeptRecord[] = [];
  /** When an event last arrived for the first time. */
  newsAtMs = 0;
  readonly #inFlight = new InFlight();
  readonly #totals = emptyReport();
  readonly #reportedUntilMs: number[];
  /** The latest that were stored and answered, oldest first. */
  readonly #recent: { batch: Batch; ranges: number[] }[] = [];
  #window = new Window(0, { warmupMs: 0, windowMs: 0, measureLatency: false });
  #activeAtMs = 0;
  #logBytes = 0;

  constructor(readers: number, owed = new Owed()) {
    this.#owed = owed;
    this.#reportedUntilMs = new Array(readers).fill(0);
  }

  begin(epochMs: number, spec: WindowSpec): void {
    this.#window = new Window(epochMs, spec);
    this.#inFlight.window = [this.#window.startMs, this.#window.endMs];
    this.#activeAtMs = epochMs;
  }

  merge(reader: number, report: Report): void {
    for (const { rule, mayRetry, lane, first, count } of report.unstored) {
      this.#causes.record(rule, lane, this.#inLedger(lane, first), count);
      this.#refusalByLane[lane] = rule;
      if (mayRetry) this.retries.refused(lane, first, report.atMs);
      else this.retries.refusedForGood(lane, first, report.atMs);
      if (mayRetry === false) this.#finalCauses.add(rule);
    }
    this.#checkPlaces(report);
    for (const lane of report.probedLanes) this.probedLanes.add(lane);
    for (const { lane, first, count } of report.inDoubt) {
      this.#repeats.unanswered(lane, this.#inLedger(lane, first), count);
      this.retries.expect(report.atMs);
    }
    const { delivered } = this.#ledger;
    for (const batch of report.batches) this.#addBatch(batch, report);
    if (this.#ledger.delivered > delivered) this.newsAtMs = report.atMs;
    for (const record of report.records ?? []) if (this.records.length < MOST_KEPT_RECORDS) this.records.push(record);
    this.#recent.splice(0, this.#recent.length - RECENT_BATCHES);
    this.#reportedUntilMs[reader] = report.atMs;
    this.#inFlight.add(report.opened, report.closed);
    this.#inFlight.advanceTo(Math.min(...this.#reportedUntilMs));
    if (report.active || report.closed.length > 0) this.#activeAtMs = Math.max(this.#activeAtMs, report.atMs);

    const totals = this.#totals;
    totals.probed ||= report.probed;
    totals.reloaded ||= report.reloaded;
    totals.probes += report.probes;
    totals.undeliverable += report.undeliverable;
    totals.unexpected += report.unexpected;
    totals.billedBytes += report.billedBytes;
    totals.billedUnits += report.billedUnits;
    totals.rejected += report.rejected;
    addCounts(totals.expectedRejections, report.expectedRejections);
    totals.maxEvents = Math.max(totals.maxEvents, report.maxEvents);
    addCounts(totals.violations, report.violations);
    addCounts(totals.notes, report.notes);
    for (const example of report.examples) keepExample(totals.examples, example);
  }

  /** The subject is down. Whatever has not arrived of what it took, it has to have kept. */
  subjectStopped(cause: string, lanes: LaneSent[]): void {
    this.#owed.share(lanes).forEach(({ confirmed, committed }, lane) => {
      if (committed === undefined) this.#causes.recordIfUnknown(cause, lane, 0, confirmed);
      else this.#causes.recordIfUnknown("committed", lane, 0, committed);
    });
  }

  mayBeDamaged(from: LaneSent[], to: LaneSent[]): void {
    const starts = this.#owed.share(from);
    this.#owed.share(to).forEach(({ written }, lane) => {
      const first = starts[lane]?.confirmed ?? 0;
      this.#causes.record(IN_DAMAGED_BYTES, lane, first, written - first);
      this.#atRisk[lane] ??= new NumberSet();
      this.#atRisk[lane].add(first, written - first);
    });
  }

  /** A reset may destroy the last answers on a connection before the subject has read them. */
  connectionsReset(count: number): void {
    if (count === 0 || this.#inFlight.total === 0) return;
    for (const { batch, ranges } of this.#recent.splice(-Math.max(count, this.#inFlight.max))) {
      this.#eachRange(batch, ranges, (...events) => this.#repeats.allow(...events));
    }
  }

  allowRepeats({ lanes, lookBack }: RepeatAllowance): void {
    this.#owed.share(lanes).forEach(({ confirmed, written }, lane) => {
      const first = Math.max(0, this.#ledger.firstMissing(lane) - (lookBack[lane] ?? Number.POSITIVE_INFINITY));
      this.#repeats.allow(lane, first, written - first);
      // The generator sends an unacknowledged request again, which is one more copy.
      this.#repeats.allow(lane, confirmed, written - confirmed);
    });
  }

  /** All that was stored in a place is gone, for this cause. */
  withdraw(place: string, cause: string): void {
    this.#places.delete(place, this.#ledger.frontiers, (...events) => this.#withdraw(cause, ...events));
  }

  /** Its frontiers are in the lanes' own numbers. */
  progress(atMs: number, lanes: number): Omit<Progress, "probedLanes"> {
    return {
      probed: this.#totals.probed,
      reloaded: this.#totals.reloaded,
      probes: this.#totals.probes,
      undeliverable: this.#totals.undeliverable,
      accounted: this.#ledger.accounted,
      frontiers: Array.from({ length: lanes }, (_, lane) => this.#frontierOf(lane)),
      ...(this.retries.dueByMs !== undefined && { retryWithinMs: this.retries.dueByMs - atMs }),
      ...(atMs < (this.retries.inVainUntilMs ?? Number.NEGATIVE_INFINITY) + RESEND_SLACK_MS && { resendsInVain: true }),
      idleMs: this.#inFlight.open > 0 ? 0 : Math.max(0, atMs - this.#activeAtMs),
    };
  }

  ledgerReport(allLanes: LaneSent[]): OutputReport {
    const lanes = this.#owed.share(allLanes);
    const balance = this.#ledger.balance(lanes);
    lanes.forEach(({ deleted, committed }, lane) => {
      if (deleted) this.#causes.recordIfUnknown("fileDeleted", lane, 0, deleted);
      if (committed) this.#causes.recordIfUnknown("committed", lane, 0, committed);
    });
    const { unexpected, rejected, expectedRejections, maxEvents, violations, notes, examples } = this.#totals;
    const { total, max, windowMs } = this.#inFlight;
    const meanInFlight = windowMs / Math.max(1, this.#window.endMs - this.#window.startMs);
    const lost = balance.gaps.map(
      ({ lane, first, count }): Example => ({
        kind: "lost",
        what: this.#name(lane, first, count),
        cause: this.#causes.causeOf(lane, first),
      }),
    );
    return {
      balance,
      missingByCause: this.#causes.counts(balance.sentByLane),
      refusalByLane: this.#refusalByLane,
      finalCauses: [...this.#finalCauses],
      explainedDuplicates: this.#repeats.explained,
      unexpected: unexpected + balance.neverSent,
      billedBytes: this.#totals.billedBytes,
      billedUnits: this.#totals.billedUnits,
      logBytes: Math.round(this.#logBytes),
      window: this.#window.totals(),
      requests: {
        total,
        rejected,
        excused: Object.values(expectedRejections).reduce((sum, count) => sum + count, 0),
        maxInFlight: max,
        meanInFlight,
        maxEvents,
      },
      violations,
      expectedRejections,
      notes,
      examples: [...lost, ...examples],
    };
  }

  #frontierOf(lane: number): number {
    return this.#owed.numberAt(lane, this.#ledger.frontierOf(lane));
  }

  /** The ledger's number for an owed event whose marker holds these low bits. */
  #inLedger(lane: number, low: number): number {
    return this.#owed.below(lane, unwrap(low, this.#frontierOf(lane)));
  }

  #name(lane: number, first: number, count: number): string {
    const number = this.#owed.numberAt(lane, first);
    return nameEvents(lane, number, this.#owed.numberAt(lane, first + count - 1) + 1 - number);
  }

  /** Marks the ranges that went to another lane's place as damaged. */
  #checkPlaces({ batches, ranges, examples }: Report): void {
    for (const { place, isPlacePerLane, from, to } of batches) {
      if (place === undefined || !isPlacePerLane) continue;
      for (let at = from; at < to; at += RANGE_LENGTH) {
        const [lane = 0, first = 0, count = 0] = [RANGE.lane, RANGE.first, RANGE.count].map(
          (place) => ranges[at + place],
        );
        const example = this.#owners.check(place, lane, first, count);
        if (!example) continue;
        ranges[at + RANGE.bytes] = DAMAGED;
        keepExample(examples, example);
      }
    }
  }

  #eachRange({ from, to }: Batch, ranges: number[], visit: EventsVisitor): void {
    for (let at = from; at < to; at += RANGE_LENGTH) {
      const lane = ranges[at + RANGE.lane] as number;
      visit(lane, this.#inLedger(lane, ranges[at + RANGE.first] as number), ranges[at + RANGE.count] as number);
    }
  }

  #withdraw(cause: string, lane: number, first: number, count: number): void {
    this.#finalCauses.add(cause);
    this.#ledger.withdraw(lane, first, count);
    this.#causes.record(cause, lane, first, count);
    this.#withdrawn[lane] ??= new NumberSet();
    this.#withdrawn[lane].add(first, count);
  }

  #addBatch(batch: Batch, { ranges, atMs }: Report): void {
    const { place, isUnanswered, replaces, overwritten } = batch;
    if (replaces) {
      const held: number[] = [];
      this.#eachRange(batch, ranges, (...events) => held.push(...events));
      const onGone: EventsVisitor = (...events) => this.#withdraw(replaces.cause, ...events);
      this.#keys.replace(replaces.key, held, this.#ledger.duplicated > 0, onGone);
    }
    for (let at = batch.from; at < batch.to; at += RANGE_LENGTH) this.#addRange(ranges, at);
    for (const [lane, number] of overwritten?.events.map(laneAndNumber) ?? []) {
      this.#withdraw(overwritten?.cause as string, lane, this.#inLedger(lane, number), 1);
    }
    if (place !== undefined) this.#eachRange(batch, ranges, (...events) => this.#places.add(place, ...events));
    if (!isUnanswered) return void this.#recent.push({ batch, ranges });
    this.#eachRange(batch, ranges, (...events) => this.#repeats.unanswered(...events));
    this.retries.expect(atMs);
  }

  #addRange(ranges: number[], at: number): void {
    const field = (place: number) => ranges[at + place] as number;
    const [lane, count, bytes] = [field(RANGE.lane), field(RANGE.count), field(RANGE.bytes)];
    const first = this.#inLedger(lane, field(RANGE.first));
    const lateBelow = first + field(RANGE.lateBelow) - field(RANGE.first);
    const atRisk = this.#atRisk[lane];
    if (bytes === DAMAGED && atRisk && atRisk.countBelow(first + count) - atRisk.countBelow(first) === count) return;
    this.#causes.forget(lane, first, count);
    this.#ledger.eachArrived(lane, first, count, (start, length) => {
      this.#repeats.duplicated(lane, start, length);
      keepExample(this.#totals.examples, { kind: "duplicated", what: this.#name(lane, start, length) });
    });
    if (bytes === DAMAGED) {
      this.#ledger.damaged(lane, first, count, lateBelow);
    } else {
      // Latency is measured only at a fixed rate, where the planned times within a range are evenly spaced.
      const tickStep = ((field(RANGE.lastTick) - field(RANGE.firstTick)) | 0) / Math.max(1, count - 1);
      const measure = (start: number, length: number) => {
        const tick = field(RANGE.firstTick) + (start - first) * tickStep;
        this.#logBytes += (bytes * length) / count;
        this.#window.add(length, (bytes * length) / count, field(RANGE.atMs), tick, tickStep);
      };
      const withdrawn = this.#withdrawn[lane];
      const measureNew = withdrawn && ((start: number, length: number) => withdrawn.eachAbsent(start, length, measure));
      this.#ledger.intact(lane, first, count, lateBelow, measureNew ?? measure);
    }
  }
}
