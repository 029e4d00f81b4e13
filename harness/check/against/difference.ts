/** One way in which the new config differs from the old. */
export interface Difference {
  kind: "route" | "line" | "fault" | "limit" | "cpu" | "memory" | "bill";
  /** `changed` is neither, as far as Weir can tell. */
  change: "worse" | "better" | "changed";
  what: string;
  before: string;
  after: string;
}

export interface Comparison {
  /** The shipper and the version of the old side. */
  subject: string;
  subjectVersion: string | null;
  /** The worse ones first. */
  differences: Difference[];
  /** How many schedules fail on both sides. */
  sharedFailures: number;
}
