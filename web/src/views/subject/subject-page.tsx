import { groupBy } from "../../../../harness/results/group-by.ts";
import { describeHarm } from "../../../../harness/results/harm.ts";
import { sinkTitle } from "../../../../harness/results/sink-label.ts";
import type { IndexRow, SiteFault, SiteSubject } from "../../../../harness/site/types.ts";
import { describeRuns, isAsShipped } from "../../model/matrix.ts";
import type { Dataset } from "../../model/scope.ts";
import { versionOf } from "../../model/wording.ts";
import { Link } from "../../navigation.tsx";
import { Code } from "../../parts/code.tsx";
import { Releases } from "./releases.tsx";

function Failures({ title, rows }: { title: string; rows: IndexRow[] }) {
  const failed = rows.filter(({ verdict }) => verdict === "fail");
  const isTested = rows.some(({ caseType, verdict }) => caseType === "correctness" && verdict === "pass");
  return (
    <section class="card">
      <h2>{title}</h2>
      {failed.length === 0 && <p>{isTested ? "None." : "It has not been tested for lost logs here."}</p>}
      <ul>
        {failed.map((row) => (
          <li key={row.id}>
            <Link to={{ row: row.id }} title={row.case}>
              {row.title}, to {sinkTitle(row.job.sink)}
            </Link>{" "}
            ({versionOf(row)}, {describeRuns(row)}): {describeHarm(row.harm)}. {row.reason}
          </li>
        ))}
      </ul>
    </section>
  );
}

function Fault({ known, tried, rows }: { known: SiteFault; tried: SiteSubject["tried"]; rows: IndexRow[] }) {
  const { fault, cure, isOnlyAsShipped, cases, sinks, command } = known;
  const shown = rows.find(
    (row) =>
      row.verdict === "fail" &&
      cases.includes(row.case) &&
      (sinks?.includes(row.job.sink) ?? true) &&
      isAsShipped(row) === isOnlyAsShipped,
  );
  return (
    <div>
      <p>{fault}</p>
      <p class="muted">
        {shown ? (
          <Link to={{ row: shown.id }}>Seen here in {versionOf(shown)}.</Link>
        ) : tried ? (
          `Noted for ${tried.version}. No row here shows it.`
        ) : (
          "From its documentation. No run has shown it."
        )}{" "}
        {isOnlyAsShipped ? "Only as shipped: Weir's config has the cure." : "Weir's config does not avoid it."}
        {cure && ` Cure: ${cure}`}
      </p>
      {command && !shown && <Code label="The command that shows it" text={command} />}
    </div>
  );
}

export function SubjectPage({ dataset, hardwareKey, name }: { dataset: Dataset; hardwareKey: string; name: string }) {
  const { site, machine, allRows } = dataset;
  const subject = site.subjects.find((each) => each.name === name);
  const rows = allRows.filter((row) => row.subject === name);
  const measured = groupBy(
    rows.filter(({ caseType }) => caseType === "performance"),
    (row) => row.case,
  ).flatMap((ofCase) => ofCase.slice(0, 1));
  return (
    <>
      <div class="headline">
        <h1>{name}</h1>
        <p>{subject?.description}</p>
      </div>
      <Failures
        title={`Failures on ${machine.id}, with Weir's settings`}
        rows={rows.filter((row) => !isAsShipped(row))}
      />
      {rows.some(isAsShipped) && <Failures title="Failures as shipped" rows={rows.filter(isAsShipped)} />}
      <Releases hardwareKey={hardwareKey} name={name} />
      {subject && subject.faults.length > 0 && (
        <section class="card faults">
          <h2>Known faults</h2>
          {subject.faults.map((known) => (
            <Fault key={known.fault} known={known} tried={subject.tried} rows={rows} />
          ))}
        </section>
      )}
      {measured.length > 0 && (
        <section class="card">
          <h2>The configs that were measured</h2>
          <p class="inline-links">
            {measured.map((row) => (
              <Link key={row.id} to={{ row: row.id }} title={row.case}>
                {row.title}
              </Link>
            ))}
          </p>
        </section>
      )}
    </>
  );
}
