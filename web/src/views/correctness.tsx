import { describeCaveats } from "../../../harness/results/caveats.ts";
import { familiesOf, familyOf } from "../../../harness/results/families.ts";
import { formatCompact, sentence } from "../../../harness/results/format.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import { sinkLabel } from "../../../harness/results/sink-label.ts";
import type { SiteJob } from "../../../harness/site/types.ts";
import { type Cell, cellFinder, jobsOf, type SubjectColumn, subjectColumnsOf } from "../model/matrix.ts";
import { type Dataset, jobKey } from "../model/scope.ts";
import { Link, useNavigation } from "../navigation.tsx";
import { CaseName } from "../parts/case-name.tsx";
import { Mark, OUTCOMES } from "../parts/mark.tsx";
import { Name } from "../parts/name.tsx";
import { CsvButton, Segments, SubjectPicker, Toolbar } from "../parts/pickers.tsx";
import { Scroller } from "../parts/scroller.tsx";

const FITTING_COLUMNS = 22;

function MatrixCell({ cell: { outcome, reason, row } }: { cell: Cell }) {
  const words = reason ? `${outcome}: ${sentence(reason)}` : outcome;
  const caveats = row ? describeCaveats(row.caveats, formatCompact) : "";
  const contents = (
    <>
      <Mark outcome={outcome} />
      <span class="unseen">{words}</span>
      {caveats && <span class="caveats">{caveats}</span>}
    </>
  );
  return <td title={words}>{row ? <Link to={{ row: row.id }}>{contents}</Link> : contents}</td>;
}

interface CaseProps {
  jobs: SiteJob[];
  columns: SubjectColumn[];
  cellOf: ReturnType<typeof cellFinder>;
}

function CaseRows({ jobs, columns, cellOf }: CaseProps) {
  return jobs.map((job, index) => (
    <tr key={jobKey(job)} class={index === 0 ? "starts" : undefined}>
      <th scope="row" title={job.description ?? undefined}>
        <span class={index === 0 ? undefined : "unseen"}>
          <Name text={job.title} />
        </span>{" "}
        {jobs.length > 1 && <small>{sinkLabel(job.job.sink)}</small>} {index === 0 && <CaseName row={job} />}
      </th>
      {columns.map((column) => (
        <MatrixCell key={column.name} cell={cellOf(job, column)} />
      ))}
    </tr>
  ));
}

export function Correctness({ dataset: { site, machine, allRows } }: { dataset: Dataset }) {
  const { choices } = useNavigation();
  const everyCase = choices.show === "all";
  const columns = subjectColumnsOf(allRows, choices.hide);
  const jobs = jobsOf(site, allRows).filter(({ caseType }) => everyCase || caseType === "correctness");
  const cellOf = cellFinder(allRows);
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
          outcome,
          reason,
          ...row?.caveats,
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
          A cell fails if any of its rows failed, at any setting, profile or runtime. Open one to see its ledger.{" "}
          <Link to={{ view: "subjects" }}>Subjects</Link> says why a case is unsupported.
        </p>
      </div>
      <ul class="legend" aria-label="Outcomes">
        {OUTCOMES.map((outcome) => (
          <li key={outcome}>
            <Mark outcome={outcome} /> {outcome === "error" ? "error: no verdict" : outcome}
          </li>
        ))}
      </ul>
      <div class={columns.length <= FITTING_COLUMNS ? "matrix-card fits" : "matrix-card"}>
        <Scroller label="Outcomes by case and subject">
          <table class="matrix">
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
                  <CaseRows key={jobsOfCase[0]?.case} jobs={jobsOfCase} columns={columns} cellOf={cellOf} />
                ))}
              </tbody>
            ))}
          </table>
        </Scroller>
      </div>
      {absent.length > 0 && <p class="muted">No results here: {absent.map(({ name }) => name).join(", ")}.</p>}
    </>
  );
}
