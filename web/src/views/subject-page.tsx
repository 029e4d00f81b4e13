import { groupBy } from "../../../harness/results/group-by.ts";
import { describeHarm } from "../../../harness/results/harm.ts";
import { sinkLabel } from "../../../harness/results/sink-label.ts";
import type { Dataset } from "../model/scope.ts";
import { Link } from "../navigation.tsx";
import { Code } from "../parts/code.tsx";

export function SubjectPage({ dataset: { site, machine, allRows }, name }: { dataset: Dataset; name: string }) {
  const subject = site.subjects.find((each) => each.name === name);
  const subjectRows = allRows.filter((row) => row.subject === name);
  const failed = subjectRows.filter(({ verdict }) => verdict === "fail");
  const measured = groupBy(
    subjectRows.filter(({ caseType }) => caseType === "performance"),
    (row) => row.case,
  ).flatMap((rows) => rows.slice(0, 1));
  return (
    <>
      <div class="headline">
        <h1>{name}</h1>
        <p>{subject?.description}</p>
      </div>
      <section class="card">
        <h2>What it failed on {machine.id}</h2>
        {failed.length === 0 && <p>{subjectRows.length > 0 ? "No case that was run." : "It has no results here."}</p>}
        <ul>
          {failed.map((row) => (
            <li key={row.id}>
              <Link to={{ row: row.id }} title={row.case}>
                {row.title}, to {sinkLabel(row.job.sink)}
              </Link>
              : {describeHarm(row.harm)}. {row.reason}
            </li>
          ))}
        </ul>
      </section>
      {subject && subject.faults.length > 0 && (
        <section class="card faults">
          <h2>Known faults</h2>
          {subject.faults.map(({ fault, cure, command }) => (
            <div key={fault}>
              <p>{fault}</p>
              <p class="muted">
                {cure ? `Only with its default settings. Cure: ${cure}` : "Weir's config does not avoid it."}
              </p>
              {command && <Code label="The command that shows it" text={command} />}
            </div>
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
