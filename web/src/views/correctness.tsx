import { familiesOf, familyOf } from "../../../harness/results/families.ts";
import { sentence } from "../../../harness/results/format.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { sinkTitle } from "../../../harness/results/sink-label.ts";
import type { SiteJob } from "../../../harness/site/types.ts";
import {
  type Cell,
  cellFinder,
  describeFlaws,
  describeRuns,
  jobsOf,
  type Outcome,
  type SubjectColumn,
  subjectColumnsOf,
} from "../model/matrix.ts";
import { type Dataset, jobKey } from "../model/scope.ts";
import { Link, useNavigation } from "../navigation.tsx";
import { CaseName } from "../parts/case-name.tsx";
import { KeyGrid } from "../parts/key-grid.tsx";
import { Mark, OUTCOMES } from "../parts/mark.tsx";
import { Name } from "../parts/name.tsx";
import { CsvButton, Segments, SubjectPicker, Toolbar } from "../parts/pickers.tsx";

const FITTING_COLUMNS = 22;

const MEANINGS: Partial<Record<Outcome, string>> = {
  flawed: "pass, with logs dropped or repeated as the case allows",
  error: "error: no verdict",
};

function Finding({ cell: { outcome, reason, row }, lead }: { cell: Cell; lead?: string | undefined }) {
  const words = reason ? `${outcome}: ${sentence(reason)}` : (MEANINGS[outcome] ?? outcome);
  const contents = (
    <>
      {lead && <span class="caveats">{lead}</span>}
      <Mark outcome={outcome} />
      <span class="unseen">{words}</span>
      {row && <span class="caveats">{[describeFlaws(row), describeRuns(row)].filter(Boolean).join(" · ")}</span>}
    </>
  );
  return row ? (
    <Link to={{ row: row.id }} title={words} tabIndex={-1}>
      {contents}
    </Link>
  ) : (
    <span title={words}>{contents}</span>
  );
}

/** Where the shipper's defaults were run too, both show. */
function MatrixCell({ cell, shipped }: { cell: Cell; shipped: Cell }) {
  return (
    <td tabIndex={-1}>
      <div class="findings">
        {shipped.row && <Finding cell={shipped} lead="as shipped" />}
        <Finding cell={cell} lead={shipped.row && "with settings"} />
      </div>
    </td>
  );
}

interface CaseProps {
  jobs: SiteJob[];
  columns: SubjectColumn[];
  cellOf: ReturnType<typeof cellFinder>;
  asShipped: ReturnType<typeof cellFinder>;
}

function CaseRows({ jobs, columns, cellOf, asShipped }: CaseProps) {
  return jobs.map((job, index) => (
    <tr key={jobKey(job)} class={index === 0 ? "starts" : undefined}>
      <th scope="row" title={job.description ?? undefined}>
        <span class={index === 0 ? undefined : "unseen"}>
          <Name text={job.title} />
        </span>{" "}
        {jobs.length > 1 && <small>{sinkTitle(job.job.sink)}</small>} {index === 0 && <CaseName row={job} />}
      </th>
      {columns.map((column) => (
        <MatrixCell key={column.name} cell={cellOf(job, column)} shipped={asShipped(job, column)} />
      ))}
    </tr>
  ));
}

export function Correctness({ dataset: { site, machine, allRows } }: { dataset: Dataset }) {
  const { choices } = useNavigation();
  const everyCase = choices.show === "all";
  const columns = subjectColumnsOf(allRows, choices.hide);
  const [cellOf, asShipped] = [cellFinder(allRows), cellFinder(allRows, true)];
  const jobs = jobsOf(site, allRows).filter(
    (job) =>
      (everyCase || job.caseType === "correctness") &&
      columns.some((column) => cellOf(job, column).outcome !== "unsupported"),
  );
  const absent = site.subjects.filter(({ name }) => !allRows.some(({ subject }) => subject === name));
  const records = () =>
    jobs.flatMap((job) =>
      columns.map((column) => {
        const { outcome, reason, row } = cellOf(job, column);
        return {
          hardware: machine.id,
          case: job.case,
          sink: job.job.sink,
          subject: column.name,
          outcome: row?.verdict ?? outcome,
          reason,
          ...row?.caveats,
          runs: row?.runCount,
          failedRuns: row?.failedRuns,
          asShipped: asShipped(job, column).row?.verdict,
        };
      }),
    );
  const shownOptions = [
    { title: "Correctness cases", to: { show: undefined }, chosen: !everyCase },
    { title: "All cases", to: { show: "all" }, chosen: everyCase },
  ];
  return (
    <>
      <Toolbar>
        <Segments label="Cases to show" options={shownOptions} />
        <SubjectPicker subjects={[...new Set(subjectColumnsOf(allRows, []).map(({ subject }) => subject))]} />
        <CsvButton name={`${machine.id}-correctness`} records={records} />
      </Toolbar>
      <div class="headline">
        <h1>Did every event arrive intact, once?</h1>
        <p>
          Each shipper has Weir's settings, unless a cell says “as shipped”. A cell fails if any of its runs failed, at
          any profile or runtime. Arrow keys move among the cells, and Enter opens one's ledger.{" "}
          <Link to={{ view: "subjects" }}>Subjects</Link> says why a case is unsupported.
        </p>
      </div>
      <ul class="legend" aria-label="Outcomes">
        {OUTCOMES.map((outcome) => (
          <li key={outcome}>
            <Mark outcome={outcome} /> {MEANINGS[outcome] ?? outcome}
          </li>
        ))}
      </ul>
      <div class={columns.length <= FITTING_COLUMNS ? "matrix-card fits" : "matrix-card"}>
        <div class="scroller">
          <KeyGrid class="matrix" label="Outcomes by case and subject">
            <thead>
              <tr>
                <th scope="col">Case</th>
                {columns.map(({ name }) => (
                  <th key={name} scope="col">
                    <span>{name}</span>
                  </th>
                ))}
              </tr>
            </thead>
            {familiesOf(jobs.map(({ job }) => job)).map((family) => (
              <tbody key={family.id}>
                <tr class="family">
                  <th scope="rowgroup" colSpan={columns.length + 1}>
                    <span>{family.title}</span>
                  </th>
                </tr>
                {groupBy(
                  jobs.filter(({ job }) => familyOf(job) === family),
                  (job) => job.case,
                ).map((jobsOfCase) => (
                  <CaseRows
                    key={jobsOfCase[0]?.case}
                    jobs={jobsOfCase}
                    columns={columns}
                    cellOf={cellOf}
                    asShipped={asShipped}
                  />
                ))}
              </tbody>
            ))}
          </KeyGrid>
        </div>
      </div>
      {absent.length > 0 && <p class="muted">No results here: {absent.map(({ name }) => name).join(", ")}.</p>}
    </>
  );
}
