import type { Caveats } from "../results/caveats.ts";
// What the site fetches. The page shares this file, so it stays free of Node.
import type { Rankable } from "../results/measure.ts";
import type { Hardware, Row } from "../results/schema.ts";

export const SITE_FILE = "data/site.json";
export const indexFile = (hardwareKey: string) => `data/${hardwareKey}/index.json`;
export const releasesFile = (hardwareKey: string) => `data/${hardwareKey}/releases.json`;
export const rowFile = (hardwareKey: string, rowId: string) => `data/${hardwareKey}/${rowId}.json`;

export interface SiteHardware {
  id: string;
  /** Names its data folder. An id comes from a results file, and so is never part of a path. */
  key: string;
  machine: Hardware;
  subjectCount: number;
  rowCount: number;
}

/** One job of a case: a case with a choice of endpoints has several. */
export interface SiteJob {
  case: string;
  /** The case's title, or its name if it has none. */
  title: string;
  description: string | null;
  caseType: Row["caseType"];
  job: Row["job"];
  /** Each subject that cannot do it, and why. */
  unsupported: [subject: string, reason: string][];
}

export interface SiteSubject {
  name: string;
  version: string;
  description: string | null;
  homepage: string | null;
  baseline: boolean;
  /** Null if its template is written from documentation only. */
  tried: { version: string; as: string; except: string[] } | null;
  faults: SiteFault[];
}

export interface SiteFault {
  fault: string;
  cure: string | null;
  /** It has this fault only with its default settings, as Weir's config has the cure. */
  isOnlyAsShipped: boolean;
  /** The cases that show it and, if it is not on all of their sinks, on which. */
  cases: string[];
  sinks: string[] | null;
  command: string | null;
}

export interface Site {
  hardware: SiteHardware[];
  jobs: SiteJob[];
  subjects: SiteSubject[];
  /** What could not be shown, a sentence for each file. */
  problems: string[];
}

/** A row as a hardware's index holds it. */
export interface IndexRow extends Rankable {
  /** The same after a rerun, or a run of a newer version, so that a link to a row lasts. */
  id: string;
  /** Its case's title or name. A row at another rate than its case's is titled by its own. */
  title: string;
  version: string | null;
  date: string;
  /** The first of its reasons. */
  reason: string | null;
  /** What a failure did to the logs. */
  harm: NonNullable<Row["harm"]>;
  caveats: Caveats;
  failedRuns: number;
  /** Over all its runs. */
  eventsSent: number;
  /** The mean length of its lines. */
  eventBytes: number | null;
  /** Its workload is not one of the case's own, so it is no part of an overall score. */
  isOffCase: boolean;
  sustainedRate: number | null;
  flags: Flag[];
}

/** A subject's experiments that were run on several of its releases. */
export interface ReleaseHistory {
  subject: string;
  /** Every release of the subject that has such rows, the oldest first. */
  versions: string[];
  /** For each experiment, a row for each of those. */
  experiments: ((IndexRow & { isUnfit: boolean }) | null)[][];
}

export type Flag = "vendor" | "harness" | "stale" | "local" | "unverified" | "noisy";

export interface RowDetail {
  row: Row;
  /** Reproduces it, in a checkout. */
  command: string;
  knownCause: string | null;
}
