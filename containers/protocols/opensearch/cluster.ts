import QuickLRU from "quick-lru";
import type { EventId } from "../../events/marker.ts";
import { decodeJson } from "../../receiver/finder.ts";
import type { Reader } from "../../receiver/reader.ts";
import { finalRefusal, type RecordRefusal } from "../../receiver/record-refusal.ts";
import { partialFailure } from "../../receiver/serving/faults.ts";
import type { Write } from "../../receiver/serving/http-sink.ts";
import type { Action } from "./bulk-request.ts";
import type { Flavor } from "./flavor.ts";
import { Mapping, type Problem } from "./mapping.ts";
import { destination, MAPPING_CONFLICT } from "./traits.ts";

/** An id that this many others have followed may be taken for a new one. That bounds the memory. */
export const REMEMBERED_IDS = 200_000;

/** The trial's index, with or without a date, or a data stream of that name. */
const OWN_INDEX = new RegExp(`^(logs-)?${destination.variables.index}($|[-._])`);
const DATA_STREAM = /^logs-[^-]+-/;
const MADE_CONFLICT: Problem = { reason: "failed to parse field [log] of type [long]" };
const EMPTY_ID: Problem = { reason: "if _id is specified it must not be empty", isLimit: true };

/** What became of one action. */
export type Outcome = { status: number; result: string } | { status: number; type: string; reason: string };

export const CREATED: Outcome = { status: 201, result: "created" };

/** Carries out the actions of bulk requests. It keeps no document, but their fields' types and their latest ids. */
export class Cluster {
  readonly #reader: Reader;
  readonly #takesAnyName: boolean;
  readonly #mappings = new QuickLRU<string, Mapping>({ maxSize: 100 });
  readonly #ids = new QuickLRU<string, EventId>({ maxSize: REMEMBERED_IDS });
  /** The events that a step has made not to fit. */
  readonly #conflicting = new Set<EventId>();

  /** A user's own cluster has any index, and none is known to be a data stream. */
  constructor(reader: Reader, takesAnyName: boolean) {
    this.#takesAnyName = takesAnyName;
    this.#reader = reader;
  }

  /** Refuses each entry that is not stored, and adds to `overwritten` the events that are gone. */
  apply(actions: Action[], { entries, fault, notes }: Write, flavor: Flavor, overwritten: EventId[]): Outcome[] {
    if (fault?.kind === "special" && entries.count > 0)
      this.#conflicting.add(this.#reader.identify(entries.count >> 1));
    this.#conflicting.delete(-1);
    let entry = -1;
    let checked: { index: string; kind: string; problem: Problem | undefined; isOwn: boolean } | undefined;
    const refuse = (refusal: RecordRefusal, outcome: Outcome) => {
      entries.refuse(entry, refusal);
      return outcome;
    };
    return actions.map((action) => {
      if (action.kind === "delete") return this.#delete(action, overwritten);
      const { index, kind, id } = action;
      if (!entries.isRepeat(++entry) || index !== checked?.index || kind !== checked.kind)
        checked = {
          index,
          kind,
          problem: this.#problemOf(action, entries.text(entry)),
          isOwn: this.#takesAnyName || OWN_INDEX.test(index),
        };
      const failure = partialFailure(fault, entry, entries.count);
      if (failure)
        return refuse(failure, {
          status: 429,
          type: flavor.rejected,
          reason: "rejected execution: the write queue is full",
        });
      const isMade = this.#conflicting.size > 0 && this.#conflicting.has(this.#reader.identify(entry));
      const problem = isMade ? MADE_CONFLICT : id === "" ? EMPTY_ID : checked.problem;
      if (problem) {
        const type = problem.isLimit ? "illegal_argument_exception" : flavor.unparsable;
        return refuse(finalRefusal(isMade ? MAPPING_CONFLICT : "invalidDocument"), {
          status: 400,
          type,
          reason: problem.reason,
        });
      }
      if (!checked.isOwn) return refuse(finalRefusal("otherIndex"), CREATED);
      if (id === undefined) return CREATED;

      const [key, event] = [`${index}/${id}`, this.#reader.identify(entry)];
      const before = this.#ids.get(key);
      if (before === undefined || kind !== "create") this.#ids.set(key, event);
      if (before === undefined) return CREATED;
      notes.note("idInUse");
      const reason = `[${id}]: version conflict, document already exists (current version [1])`;
      if (kind === "create")
        return refuse(finalRefusal("idInUse"), { status: 409, type: "version_conflict_engine_exception", reason });
      if (before === event) entries.refuse(entry, finalRefusal("idInUse"));
      else if (before >= 0) overwritten.push(before);
      return { status: 200, result: "updated" };
    });
  }

  #delete({ index, id }: Action, overwritten: EventId[]): Outcome {
    const before = this.#ids.get(`${index}/${id}`);
    if (before === undefined) return { status: 404, result: "not_found" };
    this.#ids.delete(`${index}/${id}`);
    if (before >= 0) overwritten.push(before);
    return { status: 200, result: "deleted" };
  }

  #problemOf({ kind, index }: Action, text: string): Problem | undefined {
    const parsed = decodeJson(text);
    if (typeof parsed !== "object" || parsed === null || Array.isArray(parsed)) return { reason: "failed to parse" };
    const isDataStream = !this.#takesAnyName && DATA_STREAM.test(index);
    const document: object = kind === "update" ? Object((parsed as { doc?: unknown }).doc) : parsed;
    if (isDataStream && kind !== "create")
      return { reason: "only write ops with an op_type of create are allowed in data streams", isLimit: true };
    if (isDataStream && !("@timestamp" in document))
      return { reason: "data stream timestamp field [@timestamp] is missing" };
    const mapping = this.#mappings.get(index) ?? new Mapping();
    this.#mappings.set(index, mapping);
    return mapping.add(document);
  }
}
