import type { Row } from "./schema.ts";
import type { Figure } from "./statistics.ts";
import type { Tier } from "./tiers.ts";

export interface Range {
  median: number;
  min: number;
  max: number;
}

/** Each figure's median and range over a row's runs, or null if no run measured it. */
export type Figures<Name extends string = string> = Partial<Record<Name, Range | null>>;

/** What a metric may depend on besides the row. */
export interface Prices {
  /** The hardware, if it has a list price. */
  tier?: Tier | undefined;
}

type RowFacts = Pick<Row, "job" | "params" | "limitedBy">;

/** The tables of `harness run`, `compare` (with its JSON) and `reproduce`, and the site's table of a row's runs. */
export type TableName = "run" | "compare" | "reproduce" | "site";

export interface MetricColumn {
  /** Its title in each table that shows it. */
  titles: Partial<Record<TableName, string>>;
  /** By default, the metric's own figure and format. */
  read?: Figure;
  format?: (value: number) => string;
  /** Left out of a table in which no run has the figure. */
  optional?: boolean;
}

interface Source {
  /** The value's name in JSON and CSV. */
  field: string;
  /** What it reads from each run. The site's index stores these under the same names. */
  figures: Record<string, Figure>;
  value(figures: Figures, row: RowFacts, prices: Prices): Range | null;
}

export interface MetricDefinition<Name extends string> extends Source {
  better: "higher" | "lower";
  /** Ranks the rows that reached the same fixed rate or service-time ceiling, which this metric cannot tell apart. */
  tieBreakAtCap?: Name;
  /** Whether the row's true value may be higher than the measured one. */
  isLowerBound?(row: RowFacts): boolean;
  unit: string;
  shortUnit?: string;
  format(value: number): string;
  words: {
    title: string;
    /** Its name inside a sentence. */
    noun: string;
    /** The leader's label, and what follows the leader's name in a headline. */
    best: string;
    claim: string;
    /** Why a row that passed may have no value. */
    missing: string;
    /** Shown under a ranking's headline. */
    caveat?: string;
    /** For a metric that needs a price: shown on hardware that has none. */
    unpriced?: { caption: string; sentence: string };
    /** What `compare` calls a change for the worse, and for the better. */
    worse: string;
    better: "faster" | "better";
  };
  columns: MetricColumn[];
}

/** A metric that is one figure of a run. */
export function measured(field: string, read: Figure): Source {
  return { field, figures: { [field]: read }, value: (figures) => figures[field] ?? null };
}

/** A metric that is computed from figures of a run, the row and prices. */
export function derived<Name extends string>(
  field: string,
  figures: Record<Name, Figure>,
  value: (figures: Figures<NoInfer<Name>>, row: RowFacts, prices: Prices) => Range | null,
): Source {
  return { field, figures, value };
}
