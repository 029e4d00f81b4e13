import type { EventId } from "../events/marker.ts";
import type { Entries } from "./entries.ts";
import type { RecordRefusal } from "./record-refusal.ts";

/** Why a sink refused a whole request, and so each of its records. */
export interface Rejection extends RecordRefusal {
  /** A limit on what a batch may hold, as against credentials, a wrong name or an injected fault. */
  isLimit: boolean;
  message: string;
}

/** What a sink knows of a write, besides its records. */
export interface WriteDetails {
  /** What it is charged, where the charge is not by the event. */
  bill?: { bytes: number; units: number };
  /** Its records take the place of all that an earlier write stored under this key. `cause` is for those that are gone. */
  replaces?: { key: string; cause: string };
  /** Events that were stored before, and that its records have overwritten. */
  overwritten?: { cause: string; events: EventId[] };
}

/** Records that have been read, and are stored only once an exchange includes them: those of an object, or of a part. */
export interface Staged {
  read(entries: Entries): void;
  /** If they are never stored, this is why. */
  hold(cause: string): void;
  /** None of them will be stored. */
  refuse(refusal: RecordRefusal): void;
}

/** One request that writes events, as its sink handles it. It ends with `stored`, `refused`, `inDoubt` or `abandoned`. */
export interface Exchange {
  /**
   * The body, or the next piece of it, has been split, and the records that will not be stored have been refused. They
   * are valid only in this call.
   */
  read(entries: Entries): void;
  include(staged: Staged): void;
  describe(details: WriteDetails): void;
  /** `mayRetry` says that the client may not get the answer, and so has reason to send the batch again. */
  stored(mayRetry?: boolean): void;
  refused(rejection: Rejection): void;
  /** A real server has the request, and the client may not get the answer. What the server stores is counted apart. */
  inDoubt(): void;
  abandoned(): void;
}

/** Identifies a socket; order is checked per connection. */
export interface Connection {
  writable?: boolean;
}

/** Is notified of what a sink receives. */
export interface Observer {
  open(connection: Connection): Exchange;
  /** Counts something that fails nothing, but that a user may want to know. */
  note(name: string, count?: number): void;
}
