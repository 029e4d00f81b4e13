import { METRICS, type Metric } from "../../../../harness/results/metrics.ts";
import { cappedLead, comparableLines, leadersOf, type Ranking } from "../../model/ranking.ts";
import { listOf } from "../../model/wording.ts";
import { Link } from "../../navigation.tsx";

function captionOf(ranking: Ranking, isPriced: boolean): string {
  const [first, ...tied] = leadersOf(ranking);
  if (!first?.value) return (!isPriced && METRICS[ranking.metric].words.unpriced?.caption) || "for this selection";
  if (tied.length > 0) return listOf([first, ...tied].map(({ name }) => name));
  if (!ranking.parts) return cappedLead(ranking) ?? `${ranking.format(first.value.median)} ${ranking.unit}`;
  const next = comparableLines(ranking).find((line) => line !== first);
  return next ? `ahead of ${next.name}` : "the only one scored";
}

/** A card for each metric, which names its leader and links to its ranking. */
export function MetricPicker({
  rankings,
  chosen,
  isPriced,
}: {
  rankings: Ranking[];
  chosen: Metric;
  isPriced: boolean;
}) {
  return (
    <nav class="metric-picker" aria-label="Rank by">
      {rankings.map((ranking) => {
        const { metric } = ranking;
        const [first, tied] = leadersOf(ranking);
        return (
          <Link
            key={metric}
            to={{ metric }}
            class={first ? "metric-card" : "metric-card bare"}
            aria-current={metric === chosen}
          >
            <span>{METRICS[metric].words.best}</span>
            <strong>{tied ? "A tie" : (first?.name ?? "No leader")}</strong>
            <small>{captionOf(ranking, isPriced)}</small>
          </Link>
        );
      })}
    </nav>
  );
}
