import { harmOf } from "./harm.ts";
import type { Experiment } from "./identity.ts";
import { RULES_VERSION } from "./rules.ts";
import type { Params, Row, Run, Series, Verdict } from "./schema.ts";
import { medianRun, summarize } from "./statistics.ts";
import { warningsOf } from "./warnings.ts";

/** What is known of a row before it runs. */
export type RowHead = Experiment & Pick<Row, "caseType" | "job" | "baseline" | "raised" | "provenance">;

export interface RunRecord {
  run: Run;
  series: Series | null;
}

export function worstVerdict(judged: { verdict: Verdict }[]): Verdict {
  return (["fail", "error"] as const).find((bad) => judged.some(({ verdict }) => verdict === bad)) ?? "pass";
}

/** The highest concurrency and batch size that any run reached. */
export function observedSettings(runs: Run[]): Record<Row["exceeded"][number], number | null> {
  return {
    parallel: summarize(runs, (run) => run.requests?.maxInFlight).max,
    batchSize: summarize(runs, (run) => run.requests?.maxEvents).max,
  };
}

function exceededSettings(params: Params, runs: Run[]): Row["exceeded"] {
  const observed = observedSettings(runs);
  return (["parallel", "batchSize"] as const).filter((name) => {
    const allowed = params[name];
    return typeof allowed === "number" && (observed[name] ?? 0) > allowed;
  });
}

/** A search that confirmed no rate leaves the record of one of its short trials. */
export function isFullLength(run: Run, row: Row): boolean {
  return !row.params.findRate || run.verdict === "pass";
}

/** The fields of a row that follow from its runs. Files and `--json` have them too, for other programs to read. */
export function summaryOf({ caseType, params, runs, series }: Pick<Row, "caseType" | "params" | "runs" | "series">) {
  const middle = medianRun(runs.map((run) => ({ run })))?.run;
  const search = middle?.rateSearch;
  const verdict = worstVerdict(runs);
  const summary = {
    verdict,
    reasons: [...new Set(runs.flatMap(({ reasons }) => reasons))],
    harm: verdict === "fail" ? harmOf(runs) : undefined,
    eventsPerSecond: summarize(runs, (run) => run.eventsPerSecond),
    limitedBy: (search ?? middle)?.limitedBy ?? null,
    rateSearch: search && {
      sustainedRate: search.sustainedRate,
      unsustainedRate: search.unsustainedRate,
      limitedBy: search.limitedBy,
    },
    exceeded: exceededSettings(params, runs),
  };
  return { ...summary, warnings: warningsOf({ ...summary, caseType, runs, series }) };
}

export function buildRow({ provenance, ...head }: RowHead, records: RunRecord[]): Row {
  const observed = { runs: records.map(({ run }) => run), series: medianRun(records)?.series ?? null };
  const { harm, rateSearch, ...summary } = summaryOf({ ...head, ...observed });
  return {
    ...head,
    rulesVersion: observed.runs[0]?.rulesVersion ?? RULES_VERSION,
    ...summary,
    ...(harm && { harm }),
    ...(rateSearch && { rateSearch }),
    ...observed,
    provenance,
  };
}

/** A row from which `recordsOf` gets every run's series back. */
export function resumableRow(head: RowHead, records: RunRecord[]): Row {
  const middle = medianRun(records);
  const runs = records.map((each) =>
    each === middle || !each.series ? each.run : { ...each.run, series: each.series },
  );
  return { ...buildRow(head, records), runs };
}

export function recordsOf(row: Row): RunRecord[] {
  const records = row.runs.map(({ series = null, ...run }) => ({ run, series }));
  const middle = medianRun(records);
  return records.map((each) => (each === middle ? { ...each, series: row.series } : each));
}
