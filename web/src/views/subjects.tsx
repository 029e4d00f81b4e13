import { plural, sentence } from "../../../harness/results/format.ts";
import { groupBy } from "../../../harness/results/group-by.ts";
import type { IndexRow, Site, SiteSubject } from "../../../harness/site/types.ts";
import { type Dataset, subjectsIn } from "../model/scope.ts";
import { versionOf } from "../model/wording.ts";
import { Link } from "../navigation.tsx";

function measuredOf(rows: IndexRow[]): string {
  const buildOf = (row: IndexRow) => `${versionOf(row)}${row.flags.includes("local") ? " (local build)" : ""}`;
  const parts = groupBy(rows, buildOf).flatMap((group) =>
    group[0] ? `${plural(group.length, "row")} of ${buildOf(group[0])}` : [],
  );
  return parts.join(", ") || "no results";
}

function Folded({ title, items }: { title: string; items: string[] }) {
  if (items.length === 0) return null;
  return (
    <details>
      <summary>
        {title} ({items.length})
      </summary>
      <ul>
        {items.map((item) => (
          <li key={item}>{sentence(item)}</li>
        ))}
      </ul>
    </details>
  );
}

function gapsOf({ jobs }: Site, name: string): string[] {
  return [...new Set(jobs.flatMap(({ unsupported }) => unsupported.find(([subject]) => subject === name)?.[1] ?? []))];
}

function Status({ subject, rows }: { subject: SiteSubject | undefined; rows: IndexRow[] }) {
  if (!subject) return <span class="label">not in the catalog</span>;
  const versions = [...new Set(rows.map(versionOf))];
  if (versions.length > 0) return <span class="label label-tried">{`measured here: ${versions.join(", ")}`}</span>;
  if (!subject.tried) return <span class="label label-stale">written from documentation only</span>;
  return (
    <span class="label">{`no results here; its config was tried on ${subject.tried.version} (${subject.tried.as})`}</span>
  );
}

export function Subjects({ dataset: { site, machine, allRows } }: { dataset: Dataset }) {
  const names = [...new Set([...subjectsIn(allRows), ...site.subjects.map(({ name }) => name)])];
  const rowsOf = (name: string) => allRows.filter((row) => row.subject === name && row.verdict !== "error");
  const measured = site.subjects.filter(({ name }) => rowsOf(name).length > 0).length;
  return (
    <>
      <div class="headline">
        <h1>
          {measured} of the catalog's {plural(site.subjects.length, "subject")} have results on {machine.id}
        </h1>
        <p>A config that was written from documentation only has never been started, and may be wrong.</p>
      </div>
      <div class="cards">
        {names.map((name) => {
          const subject = site.subjects.find((each) => each.name === name);
          return (
            <section key={name} class="card subject">
              <h2>
                {subject?.homepage ? (
                  <a href={subject.homepage} rel="noreferrer">
                    {name}
                  </a>
                ) : (
                  name
                )}
              </h2>
              <Status subject={subject} rows={rowsOf(name)} />
              <p>{subject?.description}</p>
              <p class="muted">
                {subject && `Pinned at ${subject.version}. `}On {machine.id}:{" "}
                {measuredOf(allRows.filter((row) => row.subject === name))}.
              </p>
              <p>
                <Link to={{ subject: name }}>Faults and configs of {name}</Link>
              </p>
              <Folded title="What it cannot do" items={gapsOf(site, name)} />
              <Folded title="What has not been run" items={subject?.tried?.except ?? []} />
            </section>
          );
        })}
      </div>
    </>
  );
}
