// Charts of the backlog, the memory and the disk through each outage. As in the delivery chart, attributes alone draw them.
import { ticks } from "../../results/delivery-chart.ts";
import { formatCompact } from "../../results/format.ts";
import { type Html, html } from "../../results/html.ts";
import type { UsagePoint } from "../../trial/usage-recorder.ts";
import { pageWith } from "../page.ts";
import type { OutageFigures } from "./figures.ts";
import type { OutageRun } from "./outage-run.ts";
import type { Sized } from "./size.ts";
import { duration, hasOutage, outageRows, podLine, sizingHeadline, steadyLine } from "./text.ts";

const [TOP, PLOT_HEIGHT, AXIS_HEIGHT] = [24, 120, 22];
const [LEFT, RIGHT] = [9, 97];
const HEADROOM = 1.1;

const SERIES: { title: string; read(point: UsagePoint): number | null }[] = [
  { title: "Backlog, in events", read: ({ backlog }) => backlog },
  { title: "Memory, in MB", read: ({ memoryBytes }) => memoryBytes && memoryBytes / 1e6 },
  { title: "Disk, in MB", read: ({ diskBytes }) => diskBytes && diskBytes / 1e6 },
];

function chart({ points, seconds, harm }: OutageRun, { title, read }: (typeof SERIES)[number]): Html {
  const known = points.flatMap((point) =>
    read(point) === null ? [] : [[point.seconds, read(point)] as [number, number]],
  );
  const [from, to] = [points[0]?.seconds ?? 0, Math.max(seconds, points.at(-1)?.seconds ?? 0)];
  const most = known.reduce((greatest, [, value]) => Math.max(greatest, value), 1);
  const x = (at: number) => Number((LEFT + ((RIGHT - LEFT) * (at - from)) / (to - from)).toFixed(2));
  const y = (value: number) => Number((TOP + PLOT_HEIGHT * (1 - value / (most * HEADROOM))).toFixed(2));
  const height = TOP + PLOT_HEIGHT + AXIS_HEIGHT;
  const levels = ticks(0, most).map(
    (
      level,
    ) => html`<line x1="${LEFT}%" x2="${RIGHT}%" y1="${y(level)}" y2="${y(level)}" stroke="currentColor" opacity="0.15"/>
<text x="${LEFT - 1}%" y="${y(level) + 4}" text-anchor="end">${formatCompact(level)}</text>`,
  );
  const times = ticks(0, to).map(
    (at) => html`<text x="${x(at)}%" y="${height - 6}" text-anchor="middle">${at} s</text>`,
  );
  const gaveWay =
    harm &&
    html`<line x1="${x(harm.afterSeconds)}%" x2="${x(harm.afterSeconds)}%" y1="${TOP}" y2="${y(0)}" stroke="#e0483e" stroke-width="2"/>`;
  return html`<svg role="img" aria-label="${title}, up to ${formatCompact(most)}" width="100%" height="${height}" font-size="12" fill="currentColor">
<text x="0" y="14" font-weight="bold">${title}</text>
<rect x="${x(0)}%" y="${TOP}" width="${(x(seconds) - x(0)).toFixed(2)}%" height="${PLOT_HEIGHT}" opacity="0.08"/>
<g opacity="0.8">${levels}${times}</g>${gaveWay ?? null}
<svg viewBox="0 0 100 ${height}" preserveAspectRatio="none"><polyline points="${known.map(([at, value]) => `${x(at)},${y(value)}`).join(" ")}" fill="none" stroke="#2a7fdb" stroke-width="2" vector-effect="non-scaling-stroke"/></svg>
</svg>`;
}

const facts = (title: string, figures: OutageFigures, hide: (text: string) => string) =>
  html`<h2>${title}</h2><ul>${outageRows(figures).map(([name, value]) => html`<li>${name}: ${hide(value)}</li>`)}</ul>`;

/** Null if no outage was run. */
export function sizingPage(subject: string, { sizing, runs }: Sized, hide: (text: string) => string): string | null {
  if (!hasOutage(sizing)) return null;
  const sections = runs.map(({ title, run }) => {
    const harm = run.harm ? ` The red line is where it gave way, after ${duration(run.harm.afterSeconds)}.` : "";
    return html`<section><h2>${title}</h2><p>The outage is shaded.${harm}</p>${SERIES.map((series) => chart(run, series))}</section>`;
  });
  return pageWith(
    `${subject} in an outage`,
    html`${[hide(sizingHeadline(subject, sizing)), steadyLine(sizing), ...podLine(sizing)].map((line) => html`<p>${line}</p>`)}
${facts("Your config", sizing, hide)}${sizing.patched ? facts("With the patch", sizing.patched, hide) : null}${sections}`,
  );
}
