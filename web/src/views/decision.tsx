import { costOf, formatDollars, priceOf, useBy } from "../../../harness/results/cost.ts";
import { formatCount, formatFigure, plural } from "../../../harness/results/format.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { describeHarm } from "../../../harness/results/harm.ts";
import { sinkLabel } from "../../../harness/results/sink-label.ts";
import type { IndexRow } from "../../../harness/site/types.ts";
import { type Candidate, candidatesFor, pathsIn, STEADY_RATE, shortfallOf, sourceTitle } from "../model/decision.ts";
import type { Dataset } from "../model/scope.ts";
import { listOf } from "../model/wording.ts";
import { Link, useNavigation } from "../navigation.tsx";
import { Code } from "../parts/code.tsx";
import { Label, LabelKey, labelsOf } from "../parts/labels.tsx";
import { Mark } from "../parts/mark.tsx";
import { Empty } from "../parts/notice.tsx";
import { Segments, Toolbar } from "../parts/pickers.tsx";
import { Scroller } from "../parts/scroller.tsx";

const USUAL_GIGABYTES = 1000;

const endpointTitle = (sink: string) => (sinkLabel(sink) === "put" ? "PutLogEvents" : sinkLabel(sink).toUpperCase());
const measuredRows = ({ peak, steady }: Candidate) => [peak, steady].flatMap((row) => row ?? []);

function CaseLinks({ rows }: { rows: IndexRow[] }) {
  return rows.map((row, index) => (
    <span key={row.id}>
      {index > 0 && ", "}
      <Link to={{ row: row.id }} title={row.case}>
        {row.title}
      </Link>
    </span>
  ));
}

function Safety({ cases: { passed, total, failed, dropping } }: Candidate) {
  const notRun = total - passed - failed.length;
  return (
    <td class="words">
      {groupBy(failed, ({ harm }) => describeHarm(harm)).map((alike) => (
        <p key={alike[0]?.id}>
          <Mark outcome="fail" /> <strong>{describeHarm(alike[0]?.harm ?? [])}:</strong> <CaseLinks rows={alike} />
        </p>
      ))}
      {dropping.length > 0 && (
        <p>
          <strong>logs dropped, as the protocol allows:</strong> <CaseLinks rows={dropping} />
        </p>
      )}
      <p>
        {failed.length === 0 && <Mark outcome={notRun > 0 ? "not run" : "pass"} />}{" "}
        <Link to={{ view: "correctness" }}>
          passes {passed} of {total}
          {notRun > 0 && `, ${notRun} not run`}
        </Link>
      </p>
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
    <td class="muted">not measured</td>
  );
}

/** It claims only what the cases of this path show. */
function claimOf(candidates: Candidate[]): string {
  const complete = candidates.filter(({ cases }) => cases.total > 0 && cases.passed === cases.total);
  if (complete.length > 0) return `${listOf(complete.map(({ name }) => name))} passed every correctness case`;
  return candidates.every(({ cases }) => cases.failed.length > 0)
    ? "Each shipper that was measured fails a correctness case"
    : "No shipper has yet passed every correctness case";
}

export function Decision({ dataset: { site, machine, allRows } }: { dataset: Dataset }) {
  const { choices, go } = useNavigation();
  const paths = pathsIn(allRows);
  const ofSource = paths.filter(
    ({ source }) => source === (paths.find((each) => each.source === choices.source) ?? paths[0])?.source,
  );
  const path = ofSource.find(({ sink }) => sink === choices.sink) ?? ofSource[0];
  if (!path) {
    return (
      <Empty title={`No shipper has been measured to CloudWatch on ${machine.id}`}>
        <Code label="The command that measures one" text="harness run container_logs_footprint --subject vector" />
      </Empty>
    );
  }
  const candidates = candidatesFor(site, allRows, path);
  const gigabytes =
    Number(choices.volume) > 0 && Number.isFinite(Number(choices.volume)) ? Number(choices.volume) : USUAL_GIGABYTES;
  const figure = (name: string, format: (value: number, row: IndexRow) => string) => (row: IndexRow) => {
    const value = row.figures[name]?.median;
    return value === undefined ? undefined : format(value, row);
  };
  const overhead = ({ figures: { billedRatio } }: IndexRow) =>
    billedRatio ? `+${Math.round((billedRatio.median - 1) * 100)}%` : undefined;
  const dollars = ({ figures, job }: IndexRow) => {
    const { total } = costOf(
      job.sink,
      useBy((name) => figures[name]?.median),
      machine.tier,
    );
    return total === null ? undefined : formatDollars((total * gigabytes) / 1000);
  };
  const sources = [...new Set(paths.map(({ source }) => source))];
  const shown = candidates.flatMap(measuredRows);
  return (
    <>
      <Toolbar>
        <Segments
          label="Source"
          options={sources.map((source) => ({
            title: sourceTitle(source),
            to: { source },
            chosen: source === path.source,
          }))}
        />
        <Segments
          label="Endpoint"
          options={ofSource.map(({ sink }) => ({
            title: endpointTitle(sink),
            to: { sink },
            chosen: sink === path.sink,
          }))}
        />
        <label class="volume">
          <input
            type="number"
            min="1"
            step="any"
            value={gigabytes}
            onChange={(event) => go({ volume: event.currentTarget.value })}
          />{" "}
          GB of logs a month
        </label>
      </Toolbar>
      <div class="headline">
        <h1>
          {sourceTitle(path.source)} to {endpointTitle(path.sink)}: {claimOf(candidates)}
        </h1>
        <p>{plural(candidates.length, "shipper")}, each with Weir's config for it. Each cell opens its evidence.</p>
      </div>
      <section class="card">
        <Scroller label="Shippers for this job">
          <table class="grid decision" aria-label="Decision">
            <thead>
              <tr>
                <th scope="col">Shipper</th>
                <th scope="col" class="words">
                  Does it lose logs?
                </th>
                <th scope="col">Sustained events/s</th>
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
                    <Figure
                      row={peak}
                      text={figure(
                        "eventsPerSecond",
                        (rate, row) =>
                          `${row.limitedBy === "harness" ? "≥ " : ""}${formatCount(row.sustainedRate ?? rate)}`,
                      )}
                    />
                    <Figure
                      row={steady}
                      text={figure("cpuSecondsPerMillionEvents", (perMillion) =>
                        formatFigure((perMillion * STEADY_RATE) / 1e6),
                      )}
                    />
                    <Figure row={steady} text={figure("memoryPeakBytes", (bytes) => formatCount(bytes / 1e6))} />
                    <Figure row={steady ?? peak} text={overhead} />
                    <Figure row={steady ?? peak} text={dollars} />
                  </tr>
                );
              })}
            </tbody>
          </table>
        </Scroller>
        <p class="muted basis">
          {shown.length > 0 &&
            `Rates, CPU and memory are from ${listOf([...new Set(shown.map(({ title }) => `“${title}”`))])}. `}
          Dollars are ingestion at {priceOf(path.sink)?.listed}
          {machine.tier ? ", and CPU time" : ""}. AWS calls a GiB a GB; a GB of logs here is 10⁹ bytes.
        </p>
        <LabelKey names={labelsOf(shown)} />
      </section>
    </>
  );
}
