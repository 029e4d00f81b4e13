import type { Case } from "../catalog/case-schema.ts";
import type { Sample } from "../catalog/sample.ts";
import type { Waits } from "../waits.ts";
import type { ExploreRequest } from "./explore.ts";
import type { ProgramRequest } from "./prepare.ts";
import type { SizingRequest } from "./sizing/size.ts";

export interface CheckRequest extends ProgramRequest, ExploreRequest {
  /** Of the search that follows the core faults. Undefined for the usual time. */
  forMs: number | undefined;
  seed: number;
  sample: Sample | undefined;
  /** The check ends at its first failure. */
  bails: boolean;
  /** Runs only this, in place of a search. */
  replay: Case | undefined;
  /** Of `--rate`. */
  rate?: number | undefined;
  /** Sizes the config, in place of a search. */
  sizing?: SizingRequest | undefined;
  /** Compares with this, in place of a search. */
  against?: Pick<ProgramRequest, "target" | "choice"> | undefined;
  /** For the report. */
  notes: string[];
  waits?: Partial<Waits> | undefined;
}
