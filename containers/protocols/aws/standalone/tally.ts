import { addCount } from "../../../common/counts.ts";
import { collectAfterBody } from "../../../receiver/garbage.ts";
import type { Exchange, Observer } from "../../../receiver/observer.ts";
import type { Refusal } from "../../../receiver/serving/refusal.ts";
import type { StoredEvent } from "../../cloudwatch/endpoint.ts";
import { LIMITS } from "../../cloudwatch/limits.ts";
import type { MockReport } from "./types.ts";

const DROPS = new Map([
  ["tooOld", "older than 14 days"],
  ["tooNew", "more than 2 hours ahead"],
  ["expired", "older than the group's retention"],
  ["skippedLines", "not in a form that the endpoint takes"],
]);

/** Counts what the mock receives, and says what it refuses or drops. */
export class Tally implements Observer {
  readonly report: MockReport = {
    events: 0,
    records: 0,
    objects: 0,
    requests: 0,
    billedBytes: 0,
    violations: {},
    refusals: {},
  };
  readonly #say: (text: string) => void;
  readonly #noted = new Set<string>();

  constructor(say: (text: string) => void) {
    this.#say = say;
  }

  open(): Exchange {
    this.report.requests++;
    const read: Exchange["read"] = ({ start, end }) => collectAfterBody(end - start);
    return { read, include() {}, describe() {}, inDoubt() {}, stored() {}, refused() {}, abandoned() {} };
  }

  /** Notes are about requests that were accepted. Every drop is said; the other kinds only once. */
  note(name: string, count = 1): void {
    if (count === 0) return;
    if (DROPS.has(name)) {
      addCount(this.report.violations, name, count);
      this.#say(`dropped ${count} of a request's events (${name}): ${DROPS.get(name)}`);
    } else if (!this.#noted.has(name)) this.#say(`noted ${name}, for the first time`);
    this.#noted.add(name);
  }

  refused(what: string, { rule, message, isLimit }: Refusal): void {
    addCount(isLimit ? this.report.violations : this.report.refusals, rule);
    this.#say(`refused ${what} (${rule}): ${message}`);
  }

  stored(events: StoredEvent[]): void {
    this.report.events += events.length;
    for (const { message } of events) this.report.billedBytes += Buffer.byteLength(message) + LIMITS.put.overheadBytes;
  }
}
