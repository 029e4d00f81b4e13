import { formatParams } from "../../../../harness/results/format.ts";
import { measure } from "../../../../harness/results/measure.ts";
import { METRIC_NAMES, METRICS } from "../../../../harness/results/metrics.ts";
import { isEligible } from "../../../../harness/results/ranking.ts";
import { sinkTitle } from "../../../../harness/results/sink-label.ts";
import { type ReleaseHistory, releasesFile } from "../../../../harness/site/types.ts";
import { LineChart } from "../../charts/line-chart.tsx";
import { lookOf } from "../../charts/palette.ts";
import { describeRuns } from "../../model/matrix.ts";
import { Mark } from "../../parts/mark.tsx";
import { useJson } from "../../use-json.ts";

type Experiment = ReleaseHistory["experiments"][number];

/** Each row whose verdict is not that of the release before it. One with no verdict is passed over. */
function turnsIn(experiment: Experiment) {
  const judged = experiment.flatMap((row) => (row && row.verdict !== "error" ? row : []));
  return judged.filter(({ verdict }, index) => index > 0 && verdict !== judged[index - 1]?.verdict);
}

function Charts({ experiment, labels }: { experiment: Experiment; labels: string[] }) {
  const sample = experiment.find(Boolean);
  if (sample?.caseType !== "performance") return null;
  return (
    <>
      <h3>
        {sample.title}{" "}
        <small>{`${formatParams(sample.params)} · ${sample.profile} profile · ${sample.runtime} runtime`}</small>
      </h3>
      <div class="cards">
        {METRIC_NAMES.map((metric, index) => {
          const { words, unit, format } = METRICS[metric];
          const values = experiment.map((row) => (row && isEligible(row) && measure(row, { metric })?.median) || null);
          if (!values.some(Boolean)) return null;
          const points = values.map((y, x) => ({ x, y }));
          const line = { label: words.title, ...lookOf(index), points };
          const figures = values.flatMap((value, x) => (value ? `${labels[x]}: ${format(value)}` : []));
          return (
            <div key={metric} class="short">
              <LineChart
                label={`${words.title} by release, in ${unit}. ${figures.join(", ")}`}
                spec={{
                  xTitle: "release",
                  xLabels: labels,
                  yTitle: unit,
                  format,
                  formatTick: format,
                  lines: [line],
                }}
              />
            </div>
          );
        })}
      </div>
    </>
  );
}

/** A subject's figures by release, and the releases in which a case began or ceased to fail. */
export function Releases({ hardwareKey, name }: { hardwareKey: string; name: string }) {
  const history = useJson<ReleaseHistory[]>(releasesFile(hardwareKey)).data?.find(({ subject }) => subject === name);
  if (!history) return null;
  const { versions, experiments } = history;
  const turns = versions.map((_, place) =>
    experiments.flatMap((experiment) => turnsIn(experiment).filter((row) => row === experiment[place])),
  );
  const labels = versions.map((version, place) =>
    [version, ...new Set(turns[place]?.map(({ verdict }) => (verdict === "fail" ? "✕" : "✓")))].join(" "),
  );
  const unfit = versions.filter((_, place) => experiments.some((experiment) => experiment[place]?.isUnfit));
  const cases = experiments.filter((experiment) => experiment.find(Boolean)?.caseType === "correctness").length;
  return (
    <section class="card releases">
      <h2>By release</h2>
      <ul>
        {turns.flat().map((row) => (
          <li key={row.id + row.version}>
            <Mark outcome={row.verdict} /> {row.version}: “{row.title}”, to {sinkTitle(row.job.sink)},{" "}
            {row.verdict === "fail" ? "began" : "ceased"} to fail ({describeRuns(row)}).
          </li>
        ))}
        {cases > 0 && turns.flat().length === 0 && (
          <li>No case that was run on several releases began or ceased to fail.</li>
        )}
        {unfit.length > 0 && <li>Weir's config does not fit {unfit.join(", ")} in every case. That is no failure.</li>}
      </ul>
      {experiments.map((experiment) => (
        <Charts key={experiment.find(Boolean)?.id} experiment={experiment} labels={labels} />
      ))}
    </section>
  );
}
