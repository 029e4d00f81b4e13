import { harmOf } from "./harm.ts";
import type { Experiment } from "./identity.ts";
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

export function buildRow({ provenance, ...head }: RowHead, records: RunRecord[]): Row {
  const runs = records.map(({ run }) => run);
  const middle = medianRun(records);
  const search = middle?.run.rateSearch;
  const row = {
    ...head,
    ...(runs[0]?.rulesVersion && { rulesVersion: runs[0].rulesVersion }),
    verdict: worstVerdict(runs),
    reasons: [...new Set(runs.flatMap(({ reasons }) => reasons))],
    ...(runs.some(({ harm }) => harm) && { harm: harmOf(runs) }),
    eventsPerSecond: summarize(runs, (run) => run.eventsPerSecond),
    limitedBy: (search ?? middle?.run)?.limitedBy ?? null,
    ...(search && {
      rateSearch: {
        sustainedRate: search.sustainedRate,
        unsustainedRate: search.unsustainedRate,
        limitedBy: search.limitedBy,
      },
    }),
    exceeded: exceededSettings(head.params, runs),
    runs,
    series: middle?.series ?? null,
    provenance,
  };
  return { ...row, warnings: warningsOf(row) };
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
