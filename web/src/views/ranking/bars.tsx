import { familyOf } from "../../../../harness/results/families.ts";
import { describeHarm } from "../../../../harness/results/harm.ts";
import { higherIsBetter } from "../../../../harness/results/measure.ts";
import type { Range } from "../../../../harness/results/metric-definition.ts";
import { METRICS } from "../../../../harness/results/metrics.ts";
import { jobsOf, tallier } from "../../model/matrix.ts";
import type { Line, Ranking } from "../../model/ranking.ts";
import type { Dataset, Scope } from "../../model/scope.ts";
import { Link } from "../../navigation.tsx";
import { Label, LabelKey, labelsOf } from "../../parts/labels.tsx";
import { TallyLink } from "../../parts/tally-link.tsx";

/** The profile is the same for every line, so the headline carries its label. */
const ownLabels = (rows: Line["rows"]) => labelsOf(rows).filter((name) => name !== "quick" && name !== "custom");

function Bar({ value, scale }: { value: Range; scale: number }) {
  const percent = (amount: number) => `${(100 * amount) / scale}%`;
  return (
    <div class="track" aria-hidden="true">
      <div class="bar" style={{ width: percent(value.median) }} />
      {value.max > value.min && (
        <div class="whisker" style={{ left: percent(value.min), width: percent(value.max - value.min) }} />
      )}
    </div>
  );
}

function Figure({ line, ranking, scale }: { line: Line; ranking: Ranking; scale: number }) {
  const { value, note, failed } = line;
  if (!value) {
    return (
      <td class="why" colSpan={2}>
        {failed && <strong>Failed, {describeHarm(line.row.harm)}. </strong>}
        {note}
      </td>
    );
  }
  const atLeast = !ranking.parts && METRICS[ranking.metric].isLowerBound?.(line.row);
  return (
    <>
      <td class="plot">
        <Bar value={value} scale={scale} />
        {note && <small>{note}</small>}
      </td>
      <td class="figure">
        <strong>
          {atLeast && "≥ "}
          {ranking.format(value.median)}
        </strong>
        <small>{value.max > value.min ? `${ranking.format(value.min)}–${ranking.format(value.max)}` : ""}</small>
      </td>
    </>
  );
}

export function Bars({ dataset, scope, ranking }: { dataset: Dataset; scope: Scope; ranking: Ranking }) {
  const scale = Math.max(...ranking.lines.map(({ value }) => value?.max ?? 0)) || 1;
  const direction = higherIsBetter(ranking.metric) ? "higher is better" : "lower is better";
  const unit = ranking.parts ? "against the best" : `(${ranking.unit})`;
  const { site, allRows } = dataset;
  const tallyOf = tallier(
    jobsOf(site, allRows).filter(({ job }) => familyOf(job) === scope.family),
    allRows,
  );
  return (
    <section class="card">
      <table class="bars" aria-label="Ranking">
        <thead>
          <tr>
            <th scope="col">Rank</th>
            <th scope="col">Subject</th>
            <th scope="col" colSpan={2}>
              {METRICS[ranking.metric].words.title} {unit}, {direction}
            </th>
            <th scope="col">Correctness</th>
          </tr>
        </thead>
        <tbody>
          {ranking.lines.map((line) => (
            <tr key={line.name} class={line.row.baseline ? "baseline" : line.rank === 1 ? "first" : undefined}>
              <td class="rank">
                <span>{line.rank ?? "–"}</span>
              </td>
              <th scope="row">
                <Link to={{ row: line.row.id }}>{line.name}</Link>{" "}
                <small>{[...new Set(line.rows.flatMap(({ version }) => version ?? []))].join(", ")}</small>{" "}
                {ownLabels(line.rows).map((name) => (
                  <Label key={name} name={name} />
                ))}
              </th>
              <Figure line={line} ranking={ranking} scale={scale} />
              <td class="tally">
                <TallyLink tally={tallyOf({ name: line.name, subject: line.row.subject })} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <LabelKey names={labelsOf(ranking.lines.flatMap(({ rows }) => rows))} />
    </section>
  );
}
