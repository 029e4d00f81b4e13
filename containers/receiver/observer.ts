import type { Entries, RecordRefusal } from "./entries.ts";

/** Why a sink refused a whole request, and so each of its records. */
export interface Rejection extends RecordRefusal {
  /** A limit on what a batch may hold, as against credentials, a wrong name or an injected fault. */
  isLimit: boolean;
  message: string;
}

/** One request that writes events, as its sink handles it. It ends with one of `stored`, `refused` and `abandoned`. */
export interface Exchange {
  /** The body has been split, and the records that will not be stored have been refused. They are valid only in this call. */
  read(entries: Entries): void;
  /** `mayRetry` says that the client may not get the answer, and so has reason to send the batch again. */
  stored(mayRetry?: boolean): void;
  refused(rejection: Rejection): void;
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
