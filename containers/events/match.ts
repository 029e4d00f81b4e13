import type { Form } from "./form.ts";
import type { Marker } from "./marker.ts";

/** How an event differs from what it should be, in words or as excerpts. */
export interface Mismatch {
  /** Where it is not the text that differs. */
  cause?: "misdirected" | "packed" | "misdated" | "secret" | "fields";
  expected: string;
  received: string;
}

/** One event, as found in one piece of output. */
export interface Match {
  marker: Omit<Marker, "text">;
  form: Form;
  /** The event's length when it was sent. */
  bytes: number;
  /** Undefined if it is intact. */
  mismatch: Mismatch | undefined;
}

export interface Finder {
  find(value: unknown): Match[];
}
