import { formatDollars, priceOf } from "../../../../harness/results/cost.ts";
import { formatCount, formatFigure } from "../../../../harness/results/format.ts";
import { groupBy } from "../../../../harness/results/group-by.ts";
import { describeHarm } from "../../../../harness/results/harm.ts";
import { sourceTitle } from "../../../../harness/results/sink-label.ts";
import type { IndexRow } from "../../../../harness/site/types.ts";
import { billedRatioAt, dollarsAMonth } from "../../model/bill.ts";
import { bearsOn, type Candidate, STEADY_RATE, shortfallOf } from "../../model/decision.ts";
import { isAsShipped } from "../../model/matrix.ts";
import { jobKey } from "../../model/scope.ts";
import { listOf } from "../../model/wording.ts";
import { Link } from "../../navigation.tsx";
import { Label, LabelKey, labelsOf } from "../../parts/labels.tsx";
import { RowLinks } from "../../parts/row-links.tsx";
import { Scroller } from "../../parts/scroller.tsx";
import { TallyLink } from "../../parts/tally-link.tsx";
import type { Choice } from "./answer.tsx";

const measuredRows = ({ peak, steady }: Candidate) => [peak, steady].flatMap((row) => row ?? []);

function Safety({ cases }: Candidate) {
  const others = {
    "logs dropped, as the case allows": cases.passed.filter(({ caveats }) => caveats.dropped > 0),
    "as shipped, it also fails": cases.failedAsShipped,
  };
  return (
    <td class="words">
      <p>
        <TallyLink tally={cases} />
      </p>
      {groupBy(cases.failed, ({ harm }) => describeHarm(harm)).map((alike) => (
        <p key={alike[0]?.id}>
          <strong>{describeHarm(alike[0]?.harm ?? [])}:</strong> <RowLinks rows={alike} />
        </p>
      ))}
      {Object.entries(others).map(
        ([title, rows]) =>
          rows.length > 0 && (
            <p key={title}>
              <strong>{title}:</strong> <RowLinks rows={rows} />
            </p>
          ),
      )}
    </td>
  );
}

function Figure({ row, text }: { row: IndexRow | undefined; text(row: IndexRow): string | undefined }) {
  const shown = row && (shortfallOf(row) ?? text(row));
  return row && shown ? (
    <td>
      <Link to={{ row: row.id }}>{shown}</Link>
    </td>
  ) : (
    <td class="muted">{row ? "unknown" : "not measured"}</td>
  );
}

const figure = (name: string, format: (value: number, row: IndexRow) => string) => (row: IndexRow) => {
  const value = row.figures[name]?.median;
  return value === undefined ? undefined : format(value, row);
};
const peakRate = figure("eventsPerSecond", (rate, row) =>
  row.sustainedRate
    ? `${formatCount(row.sustainedRate)} sustained`
    : `${row.limitedBy === "harness" || row.limitedBy === "service-time" ? "≥ " : ""}${formatCount(rate)}`,
);
const cores = figure("cpuSecondsPerMillionEvents", (perMillion) => formatFigure((perMillion * STEADY_RATE) / 1e6));
const memory = figure("memoryPeakBytes", (bytes) => formatCount(bytes / 1e6));

function Basis({ dataset: { machine, allRows }, path, candidates }: Choice) {
  const shown = candidates.flatMap(measuredRows);
  const run = allRows.filter((row) => bearsOn(row, path) && row.verdict !== "error" && !isAsShipped(row));
  const cases = groupBy(run, jobKey).flatMap(([first]) => first ?? []);
  const borrowed = cases.filter(({ job }) => job.source !== path.source);
  const price = priceOf(path.sink);
  const sentences = [
    borrowed[0] &&
      `${borrowed.length} of the ${cases.length} correctness cases test the destination's faults, and were run from ${sourceTitle(borrowed[0].job.source)}.`,
    shown[0] &&
      `Rates, CPU and memory are from ${listOf([...new Set(shown.map(({ title }) => `“${title}”`))])}, with lines of ${shown[0].eventBytes} bytes.`,
    price &&
      `Dollars are ingestion at ${price.listed}${machine.tier ? ", and CPU time" : ""}, worked out for your line size.`,
    "AWS calls a GiB a GB; a GB of logs here is 10⁹ bytes.",
  ];
  return <p class="muted basis">{sentences.filter(Boolean).join(" ")}</p>;
}

export function Shippers(props: Choice) {
  const { dataset, logs, candidates } = props;
  const overhead = (row: IndexRow) => {
    const ratio = logs && billedRatioAt(row, logs.lineBytes);
    return ratio ? `${ratio >= 1 ? "+" : ""}${Math.round((ratio - 1) * 100)}%` : undefined;
  };
  const dollars = (row: IndexRow) => {
    const total = logs && dollarsAMonth(row, logs, dataset.machine.tier);
    return total ? formatDollars(total) : undefined;
  };
  return (
    <section class="card">
      <Scroller label="Shippers for this job">
        <table class="grid decision" aria-label="Decision">
          <thead>
            <tr>
              <th scope="col">Shipper</th>
              <th scope="col" class="words">
                Does it lose logs, with Weir's settings?
              </th>
              <th scope="col">Peak events/s</th>
              <th scope="col">Cores at {formatCount(STEADY_RATE)}/s</th>
              <th scope="col">MB at {formatCount(STEADY_RATE)}/s</th>
              <th scope="col">Billed overhead</th>
              <th scope="col">Dollars a month</th>
            </tr>
          </thead>
          <tbody>
            {candidates.map((candidate) => {
              const { name, subject, peak, steady } = candidate;
              return (
                <tr key={name}>
                  <th scope="row">
                    <Link to={{ subject }}>{name}</Link> <small>{(steady ?? peak)?.version}</small>
                    <div>
                      {labelsOf(measuredRows(candidate)).map((label) => (
                        <Label key={label} name={label} />
                      ))}
                    </div>
                  </th>
                  <Safety {...candidate} />
                  <Figure row={peak} text={peakRate} />
                  <Figure row={steady} text={cores} />
                  <Figure row={steady} text={memory} />
                  <Figure row={steady ?? peak} text={overhead} />
                  <Figure row={steady ?? peak} text={dollars} />
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
      <Basis {...props} />
      <LabelKey names={labelsOf(candidates.flatMap(measuredRows))} />
    </section>
  );
}
