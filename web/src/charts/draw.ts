import { Chart, LinearScale, LineController, LineElement, PointElement, Tooltip } from "chart.js";
import { formatCompact } from "../../../harness/results/format.ts";
import type { ChartSpec } from "./spec.ts";

Chart.register(LinearScale, LineController, LineElement, PointElement, Tooltip);

const MOST_DOTS = 30;
const MOST_TICKS = 12;

export function draw(
  canvas: HTMLCanvasElement,
  { lines, xTitle, xLabels, yTitle, yMax, format, formatTick = formatCompact }: ChartSpec,
): { destroy(): void } {
  const { color, outlineColor: gridColor, fontFamily } = getComputedStyle(canvas);
  Chart.defaults.font.family = fontFamily;
  const axis = (text: string) => ({
    title: { display: true, text, color },
    grid: { color: gridColor },
    border: { display: false },
  });
  const pointAt = ([hit]: { datasetIndex: number; index: number }[]) =>
    hit && lines[hit.datasetIndex]?.points[hit.index];
  const stepSize = xLabels || lines.every(({ points }) => points.every(({ x }) => x <= MOST_TICKS)) ? 1 : undefined;
  const labelAt = (x: number) => xLabels?.[x] ?? `${x}`;
  return new Chart(canvas, {
    type: "line",
    data: {
      datasets: lines.map(({ label, color, point, dash, points }) => ({
        label,
        data: points.map(({ x, y }) => ({ x, y })),
        borderColor: color,
        backgroundColor: color,
        borderWidth: dash ? 1.5 : 2,
        borderDash: dash,
        clip: false as const,
        pointStyle: points.map(({ crossed }) => (crossed ? "crossRot" : point)),
        pointRadius: points.map(({ crossed }) => (crossed ? 6 : point && points.length <= MOST_DOTS ? 3 : 0)),
        pointHoverRadius: 6,
      })),
    },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { top: 6, right: 8 } },
      interaction: { mode: "nearest", intersect: false },
      onClick: (_event, hits) => pointAt(hits)?.open?.(),
      onHover: (_event, hits) => canvas.style.setProperty("cursor", pointAt(hits)?.open ? "pointer" : ""),
      scales: {
        x: {
          ...axis(xTitle),
          type: "linear",
          bounds: "data",
          ...(xLabels && { min: 0, max: xLabels.length - 1 }),
          ticks: { color, precision: 0, maxRotation: 0, stepSize, callback: (x) => labelAt(Number(x)) },
        },
        y: {
          ...axis(yTitle),
          beginAtZero: true,
          suggestedMax: yMax,
          ticks: { color, maxTicksLimit: 6, callback: (value) => formatTick(Number(value)) },
        },
      },
      plugins: {
        tooltip: {
          callbacks: {
            title: ([item]) => `${xTitle}: ${labelAt(item?.parsed.x ?? 0)}`,
            label: ({ dataset, parsed }) => `${dataset.label}: ${format(parsed.y ?? 0)} ${yTitle}`,
          },
        },
      },
    },
  });
}
