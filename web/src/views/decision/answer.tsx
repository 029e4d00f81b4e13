import { useState } from "preact/hooks";
import { formatDollars } from "../../../../harness/results/cost.ts";
import { plural } from "../../../../harness/results/format.ts";
import { sinkTitle, sourceTitle } from "../../../../harness/results/sink-label.ts";
import { type IndexRow, type RowDetail, rowFile } from "../../../../harness/site/types.ts";
import { dollarsAMonth, type Logs } from "../../model/bill.ts";
import { bearsOn, type Candidate, type Path, soundRowOf } from "../../model/decision.ts";
import { isTested, type Tally } from "../../model/matrix.ts";
import type { Dataset } from "../../model/scope.ts";
import { Link } from "../../navigation.tsx";
import { Code } from "../../parts/code.tsx";
import { Pending } from "../../parts/notice.tsx";
import { useJson } from "../../use-json.ts";

export interface Choice {
  dataset: Dataset;
  path: Path;
  /** Undefined if what the visitor typed cannot be read. */
  logs: Logs | undefined;
  /** The best first. */
  candidates: Candidate[];
}

function Config({ dataset, row }: { dataset: Dataset; row: IndexRow }) {
  const { data, error } = useJson<RowDetail>(rowFile(dataset.machine.results?.key ?? "", row.id));
  if (!data) return <Pending error={error} />;
  return (
    <>
      <Code label="The config to copy" text={data.row.provenance.config} />
      <p class="muted">
        Fill in its paths, hosts and ports. Then <code>harness check CONFIG</code> tries it against more faults.
      </p>
    </>
  );
}

function howSure({ passed, failed, total }: Tally): string {
  const counts = [...passed, ...failed].map(({ runCount }) => runCount);
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  const runs = most === 1 ? "one run each" : `${fewest === most ? "" : `${fewest} to `}${most} runs each`;
  return `${passed.length} of ${plural(total, "correctness case")}${failed.length > 0 ? ` and failed ${failed.length}` : ""}, in ${runs}`;
}

/** It claims only what the cases of this path show. */
export function Answer({ dataset, path, logs, candidates }: Choice) {
  const [showsConfig, setShowsConfig] = useState(false);
  const job = `${sourceTitle(path.source)} to ${sinkTitle(path.sink)}`;
  const best = candidates.find((candidate) => candidate.cases.passed.length > 0 && soundRowOf(candidate));
  const row = best && soundRowOf(best);
  if (!best || !row) {
    const found = candidates.some(({ cases }) => isTested(cases))
      ? "both passed a correctness case and kept up with a load"
      : "been tested for lost logs";
    return (
      <div class="headline">
        <h1>
          {job}: no shipper has {found} here
        </h1>
      </div>
    );
  }
  const dollars = logs && dollarsAMonth(row, logs, dataset.machine.tier);
  const { failedAsShipped } = best.cases;
  const known = dataset.site.subjects.find(({ name }) => name === best.subject)?.faults ?? [];
  const cases = dataset.site.jobs.filter((each) => bearsOn(each, path)).map((each) => each.case);
  const uncured = known.filter(
    (fault) =>
      !fault.isOnlyAsShipped &&
      (fault.sinks?.includes(path.sink) ?? true) &&
      fault.cases.some((name) => cases.includes(name)),
  ).length;
  return (
    <div class="headline">
      <h1>
        {job}: <mark>{best.name}</mark> {row.version} with Weir's settings has the best record
        {dollars ? `, at ${formatDollars(dollars)} a month` : ""}
      </h1>
      <p>
        It passed {howSure(best.cases)}.
        {failedAsShipped.length > 0 && ` As shipped, it fails ${failedAsShipped.length} more.`}{" "}
        {uncured > 0 && (
          <Link to={{ subject: best.subject }}>It has {plural(uncured, "known fault")} on this path, even so.</Link>
        )}{" "}
        <button type="button" aria-expanded={showsConfig} onClick={() => setShowsConfig(!showsConfig)}>
          {showsConfig ? "Hide" : "Show"} the config
        </button>
      </p>
      {showsConfig && <Config dataset={dataset} row={row} />}
    </div>
  );
}
