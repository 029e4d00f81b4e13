import { crc32 } from "node:zlib";
import { nowMs } from "../../common/clock.ts";
import type { Reader } from "../../receiver/reader.ts";
import { finalRefusal, OVER_QUOTA, type RecordRefusal } from "../../receiver/record-refusal.ts";
import { partialFailure } from "../../receiver/serving/faults.ts";
import type { Write } from "../../receiver/serving/http-sink.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import { KeptEntries } from "./kept-entries.ts";
import type { Push, PushStream } from "./push.ts";
import { labelProblem, type Stream, streamName, type Tenant } from "./tenant.ts";
import { LIMITS, METADATA_LIMITS, OVER_BURST, TIME_LIMITS } from "./traits.ts";

/** The answer to a push of which not all was stored. */
export interface Complaint {
  status: 400 | 429;
  text: string;
}

const EQUAL = finalRefusal("equalEntry");

/** Judges pushes as Loki's distributor and then its ingester do, and refuses each entry that is not kept. */
export class Ingester {
  readonly #reader: Reader;
  readonly #push: Push;
  readonly #kept = new KeptEntries();
  readonly #hasSpecialForms: boolean;

  constructor(reader: Reader, push: Push) {
    this.#reader = reader;
    this.#push = push;
    this.#hasSpecialForms = reader.forms.some(({ equal, tenant }) => equal || tenant);
  }

  /** Throws a Refusal if nothing is stored, as the tenant is over its rate. */
  ingest(write: Write, tenant: Tenant): Complaint | undefined {
    const { entries } = write;
    const invalid = this.#push.streams.map((stream) => this.#validate(stream)).find(Boolean);
    let bytes = 0;
    for (let i = 0; i < entries.count; i++) if (!entries.refusalOf(i)) bytes += this.#bytesOf(i);
    if (!tenant.rate.take(bytes, nowMs())) {
      const message = `ingestion rate limit exceeded for user ${tenant.name} while attempting to ingest '${entries.count}' lines totaling '${bytes}' bytes, reduce log volume or contact your Loki administrator to see if the limit can be increased`;
      // The answer is the same for a push that can never pass.
      if (bytes > tenant.rate.burst) throw new Refusal(429, OVER_BURST, message, { isLimit: true });
      throw new Refusal(429, OVER_QUOTA.rule, message, { mayRetry: true });
    }
    // Of several streams' errors, the last is told.
    const complaint = this.#push.streams.map((stream) => this.#append(write, tenant, stream)).findLast(Boolean);
    return complaint ?? (invalid ? { status: 400, text: invalid } : undefined);
  }

  #bytesOf(index: number): number {
    const { lineBytes, metadata } = this.#push;
    return (lineBytes[index] as number) + (metadata.size > 0 ? (metadata.get(index)?.bytes ?? 0) : 0);
  }

  #validate({ labels, from, to }: PushStream): string | undefined {
    const { entries } = this.#reader;
    const { lineBytes, metadata } = this.#push;
    const labelText = labelProblem(labels);
    const atMs = Date.now();
    let first: string | undefined;
    const refuse = (index: number, rule: string, text: (stream: string) => string) => {
      entries.refuse(index, finalRefusal(rule));
      first ??= text(streamName(labels ?? []));
    };
    for (let i = from; i < to; i++) {
      const timeMs = entries.timeMs(i);
      const extra = metadata.size > 0 ? metadata.get(i) : undefined;
      if (labelText) refuse(i, "invalidLabels", () => labelText);
      else if (timeMs < atMs - TIME_LIMITS.pastMs)
        refuse(i, "timeRefused", (name) => `entry for stream '${name}' has timestamp too old`);
      else if (timeMs > atMs + TIME_LIMITS.futureMs)
        refuse(i, "timeRefused", (name) => `entry for stream '${name}' has timestamp too new`);
      else if ((lineBytes[i] as number) > LIMITS.eventBytes) {
        refuse(
          i,
          "invalidEntry",
          (name) =>
            `max entry size '${LIMITS.eventBytes}' bytes exceeded for stream '${name}' while adding an entry with length '${lineBytes[i]}' bytes`,
        );
      } else if (extra && (extra.count > METADATA_LIMITS.count || extra.bytes > METADATA_LIMITS.bytes))
        refuse(i, "invalidEntry", (name) => `stream '${name}' has structured metadata too large`);
    }
    return first;
  }

  #append({ entries, fault, notes }: Write, tenant: Tenant, { labels, from, to }: PushStream): Complaint | undefined {
    if (from === to || labelProblem(labels)) return undefined;
    const stream = tenant.stream(labels ?? []);
    const atMs = nowMs();
    const counts = { limited: 0, behind: 0, equal: 0 };
    for (let i = from; i < to; i++) {
      if (entries.refusalOf(i)) continue;
      const refusal =
        partialFailure(fault, i, entries.count) ?? (stream ? this.#keep(i, stream, tenant, atMs) : OVER_QUOTA);
      if (!refusal) continue;
      entries.refuse(i, refusal);
      if (refusal.mayRetry) counts.limited++;
      else if (refusal.rule === "timeRefused") counts.behind++;
      else if (refusal === EQUAL) counts.equal++;
    }
    notes.note(EQUAL.rule, counts.equal);
    if (!fault) notes.note(OVER_QUOTA.rule, counts.limited);
    if (!stream) return { status: 429, text: "maximum active stream limit exceeded" };
    if (counts.limited + counts.behind === 0) return undefined;
    const reason = counts.limited > 0 ? "Per stream rate limit exceeded" : "entry too far behind";
    const text = `entry ignored, reason: '${reason}',\nuser '${tenant.name}', total ignored: ${counts.limited + counts.behind} out of ${to - from} for stream: ${stream.name}`;
    return { status: counts.limited > 0 ? 429 : 400, text };
  }

  /** Says why the entry is not kept, if it is not. */
  #keep(index: number, stream: Stream, tenant: Tenant, atMs: number): RecordRefusal | undefined {
    const { nanos, lineBytes, metadata } = this.#push;
    const timeMs = this.#reader.entries.timeMs(index);
    const event = this.#reader.identify(index);
    const extra = metadata.size > 0 ? crc32(metadata.get(index)?.text ?? "") : 0;
    const place = Math.imul(stream.id, 0x9e3779b1) ^ Math.imul(lineBytes[index] as number, 0x85ebca6b) ^ extra;
    const fingerprint = (place >>> 0) * 1e6 + (nanos[index] as number);
    if (event >= 0 && this.#kept.has(event, timeMs, fingerprint)) return EQUAL;
    if (timeMs < stream.newestMs - TIME_LIMITS.behindMs) return finalRefusal("timeRefused");
    if (!stream.rate.take(this.#bytesOf(index), atMs)) return OVER_QUOTA;
    if (timeMs > stream.newestMs) stream.newestMs = timeMs;
    const form = this.#hasSpecialForms ? this.#reader.formIn(index) : undefined;
    if (form?.tenant && form.tenant !== tenant.name) return finalRefusal("otherTenant");
    if (form?.equal && !this.#kept.addEqualLine(form.lead, timeMs, fingerprint)) return EQUAL;
    if (event >= 0) this.#kept.add(event, timeMs, fingerprint);
    return undefined;
  }
}
