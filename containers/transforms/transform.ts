/** The accepted values of each field, by field name. */
export type Fields = Record<string, (string | number)[]>;

/** One kind of input for a transform, and the output that the receiver checks for it. */
export interface Variant {
  /** Sent before the marker, after it, and after the event. */
  head?: string;
  lead?: string;
  tail?: string;
  /** How many times the event is JSON-escaped between `head` and `tail`. */
  escapes?: number;
  /** What `lead` has to have become. */
  arrivingLead?: string;
  /** Text that must not appear in the output. */
  secret?: string;
  /** Fields that must all be in one object that encloses the event. */
  fields?: Fields;
  /** A time that the input states, under which it may be stored. */
  statedMs?: number;
  /** It must not arrive anywhere. */
  filtered?: boolean;
  /** The name of the output that it is for, where the transform has `outputs`. */
  output?: string;
}

/** All that Weir knows of one transform. */
export interface TransformDeclaration {
  /** The inputs vary, so that a config cannot pass by emitting a constant. Probes use the first. `timeMs` is in whole seconds. */
  variants?(timeMs: number): Variant[];
  /** What templates get for it. */
  variables?: Record<string, object>;
  /** Of a transform that can show a reload: its variables after the reload, and the output while either config may apply. */
  reload?: { variables: Record<string, object>; during: Variant; after: Variant };
  /** The field that it adds, and whether that is an attribute of an OTLP record. */
  adds?: { name: string; value: string; isAttribute?: boolean };
  /** It sends each event to one of these outputs, all of the case's kind of sink. */
  outputs?: string[];
  /** It takes whole lines apart, so its source cannot frame them. */
  parsesLines?: boolean;
  /** It needs the case's own mix of events: those with a `time`, or those with a `trace`. */
  readsTime?: boolean;
  joinsLines?: boolean;
  /** A line of a sample that matches would be changed in a way that the receiver does not expect. */
  forbiddenInSample?: string;
}

const APPS = ["checkout", "payments", "inventory", "search", "gateway", "accounts", "mailer", "billing"];

export const forEachApp = (make: (app: string, index: number) => Variant): Variant[] => APPS.map(make);

export function withField(name: string, ...values: string[]): Variant {
  return { fields: { [name]: values } };
}
