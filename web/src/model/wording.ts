import { formatFigure } from "../../../harness/results/format.ts";
import { higherIsBetter } from "../../../harness/results/measure.ts";
import type { Metric } from "../../../harness/results/metrics.ts";

/** An overall score, which is a ratio to the best. */
export function formatScore(ratio: number, metric: Metric): string {
  return higherIsBetter(metric) ? `${Math.round(ratio * 100)}%` : `${formatFigure(ratio)}×`;
}

export function listOf(names: string[], most = 3): string {
  const shown = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} others`] : names;
  return new Intl.ListFormat("en-GB").format(shown);
}

export const versionOf = ({ version }: { version: string | null }) => version ?? "an unknown version";
