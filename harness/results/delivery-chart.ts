// The site allows no inline style and the page of a check has no script, so attributes alone draw this. Places across
// are percentages, so that the chart fits any width while its text keeps its size.
import { deathOf, describeDelivery, formatSecond, lossSpans, type Span } from "./delivery-text.ts";
import { formatCompact, formatCount } from "./format.ts";
import { type Html, html } from "./html.ts";
import { describeLosses, isBlamed } from "./losses.ts";
import type { DeliveryCurve, Run } from "./schema.ts";

/** These show on both themes. All else takes the colour of the page's text. */
const DELIVERED = "#2a7fdb";
const LOST = "#e0483e";

const PLOT_HEIGHT = 220;
const AXIS_HEIGHT = 22;
const LEGEND_HEIGHT = 24;
const MARKER_HEIGHT = 20;
/** In percent of the width: the margins, and the room that a step's marker needs on a phone. */
const LEFT = 3;
const RIGHT = 97;
const MARKER_WIDTH = 6;
const MOST_MARKER_ROWS = 4;
/** A loss within one interval of a long run would otherwise be too thin to see. */
const LEAST_BAND_WIDTH = 0.4;
/** Room above the lines for the count of lost events. */
const HEADROOM = 1.12;

/** A drain waits long for lost events. Only so much of that is drawn, as a share of the time before it. */
const QUIET_SHARE = 0.2;

interface Scale {
  x(second: number): number;
  y(events: number): number;
}

const rounded = (value: number) => Number(value.toFixed(2));

const greatest = (values: number[], least: number) => values.reduce((most, value) => Math.max(most, value), least);

/** The curve's seconds, with those long after the last step and the last change moved up to where the chart ends. */
function shownSeconds({ seconds, sent, arrived }: DeliveryCurve, stepSeconds: number[]): number[] {
  const from = seconds[0] ?? 0;
  const changes = seconds.filter(
    (_, index) => sent[index] !== sent[index - 1] || arrived[index] !== arrived[index - 1],
  );
  const lastNews = greatest([...changes, ...stepSeconds], from + 1);
  return seconds.map((second) => Math.min(second, lastNews + QUIET_SHARE * (lastNews - from)));
}

/** At most six round values from `from` to `to`. */
export function ticks(from: number, to: number): number[] {
  const least = Math.max(1, (to - from) / 5);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

function axes({ x, y }: Scale, { from, to }: Span, most: number): Html {
  const levels = ticks(0, most).map(
    (level) => html`<line x1="0" x2="100%" y1="${y(level)}" y2="${y(level)}" stroke="currentColor" opacity="0.15"/>
${level > 0 ? html`<text x="0" y="${y(level) - 4}">${formatCompact(level)}</text>` : null}`,
  );
  const anchor = (at: number) => (at > RIGHT - MARKER_WIDTH ? "end" : "middle");
  const times = ticks(from, to).map(
    (second) =>
      html`<text x="${x(second)}%" y="${y(0) + 16}" text-anchor="${anchor(x(second))}">${formatSecond(second)}</text>`,
  );
  return html`<g opacity="0.8">${levels}${times}</g>`;
}

/** Steps that are close together go in different rows. */
function markerRows(places: number[]): number[] {
  const taken: number[] = [];
  return places.map((place, index) => {
    const free = taken.findIndex((last) => place - last >= MARKER_WIDTH);
    const row = free >= 0 ? free : taken.length < MOST_MARKER_ROWS ? taken.length : index % MOST_MARKER_ROWS;
    taken[row] = place;
    return row;
  });
}

/** A step, by its number, or the subject's death. */
interface Marker {
  second: number;
  label: string;
  isToBlame: boolean;
}

function marker({ label, isToBlame }: Marker, place: number, row: number, plotTop: number): Html {
  const y = LEGEND_HEIGHT + (row + 0.5) * MARKER_HEIGHT;
  const stroke = isToBlame ? html`stroke="${LOST}" stroke-width="2"` : html`stroke="currentColor" opacity="0.6"`;
  return html`<line x1="${place}%" x2="${place}%" y1="${plotTop}" y2="${plotTop + PLOT_HEIGHT}" stroke-dasharray="2 3" ${stroke}/>
<circle cx="${place}%" cy="${y}" r="9" fill="none" ${stroke}/>
<text x="${place}%" y="${y + 4}" text-anchor="middle">${label}</text>`;
}

const SENT_STROKE = html`stroke="currentColor" stroke-width="1.5" stroke-dasharray="6 3"`;
const DELIVERED_STROKE = html`stroke="${DELIVERED}" stroke-width="2.5"`;
const BAND_FILL = html`fill="${LOST}" fill-opacity="0.25"`;

function legend(hasLosses: boolean): Html {
  return html`<line x1="0" x2="16" y1="10" y2="10" ${SENT_STROKE}/><text x="21" y="14">sent</text>
<line x1="58" x2="74" y1="10" y2="10" ${DELIVERED_STROKE}/><text x="79" y="14">delivered</text>
${hasLosses ? html`<rect x="146" y="3" width="14" height="14" ${BAND_FILL}/><text x="165" y="14">sent, then lost</text>` : null}`;
}

function lines({ x, y }: Scale, { seconds, sent, arrived }: DeliveryCurve, height: number): Html {
  const line = (counts: number[], stroke: Html) => {
    const points = seconds.map((second, index) => `${x(second)},${y(counts[index] ?? 0)}`).join(" ");
    return html`<polyline points="${points}" fill="none" vector-effect="non-scaling-stroke" ${stroke}/>`;
  };
  return html`<svg viewBox="0 0 100 ${height}" preserveAspectRatio="none">${line(arrived, DELIVERED_STROKE)}${line(sent, SENT_STROKE)}</svg>`;
}

/** A band for each time in which lost events were sent, and a bar across the gap that is left at the end. */
function losses({ x, y }: Scale, curve: DeliveryCurve, spans: Span[], lost: number, plotTop: number): Html | null {
  if (lost === 0) return null;
  const bands = spans.map(({ from, to }) => {
    const width = rounded(Math.max(LEAST_BAND_WIDTH, x(to) - x(from)));
    return html`<rect x="${x(from)}%" y="${plotTop}" width="${width}%" height="${PLOT_HEIGHT}" ${BAND_FILL}/>`;
  });
  const [top, bottom] = [y(curve.sent.at(-1) ?? 0), y(curve.arrived.at(-1) ?? 0)];
  return html`${bands}<line x1="${RIGHT}%" x2="${RIGHT}%" y1="${top}" y2="${bottom}" stroke="${LOST}" stroke-width="5" stroke-linecap="round"/>
<text x="${RIGHT}%" y="${top - 8}" text-anchor="end" font-weight="bold">${formatCount(lost)} lost</text>`;
}

function stepItem({ step, atSeconds, confirmed, evidence, failure }: Run["timeline"][number]): Html {
  return html`<li><strong>${step}</strong> at ${formatSecond(atSeconds)}${confirmed ? "" : ", not confirmed"}: ${evidence}. ${failure ?? null}</li>`;
}

/** A figure of the events sent and delivered over time, with the steps and the losses. Null for a run with no curve. */
export function deliveryChart(
  run: Pick<Run, "deliveryCurve" | "timeline" | "events" | "losses" | "died">,
): Html | null {
  const { deliveryCurve: whole, timeline } = run;
  if (!whole || whole.seconds.length < 2) return null;
  const death = deathOf(run, whole);
  const steps = timeline.map(({ step, atSeconds }, index) => ({
    second: atSeconds,
    label: `${index + 1}`,
    isToBlame: isBlamed(step, run.losses),
  }));
  const markers: Marker[] = [...steps, ...(death ? [{ second: death.second, label: "✕", isToBlame: true }] : [])].sort(
    (a, b) => a.second - b.second,
  );
  const stepSeconds = markers.map(({ second }) => second);
  const blamed = steps.flatMap(({ label, isToBlame }, index) =>
    isToBlame ? `${label} (${timeline[index]?.step})` : [],
  );
  const curve = { ...whole, seconds: shownSeconds(whole, stepSeconds) };
  const from = curve.seconds[0] ?? 0;
  const to = greatest([...curve.seconds, ...stepSeconds], from + 1);
  const most = greatest([...curve.sent, ...curve.arrived], 1);
  const x = (second: number) => rounded(LEFT + ((RIGHT - LEFT) * (second - from)) / (to - from));
  const places = stepSeconds.map(x);
  const rows = markerRows(places);
  const plotTop = LEGEND_HEIGHT + (greatest(rows, -1) + 1) * MARKER_HEIGHT;
  const scale = { x, y: (events: number) => rounded(plotTop + PLOT_HEIGHT * (1 - events / (most * HEADROOM))) };
  const height = plotTop + PLOT_HEIGHT + AXIS_HEIGHT;
  const spans = lossSpans(curve, run);
  const end = whole.seconds.at(-1) ?? to;
  const caption = [
    describeDelivery(whole, run),
    ...describeLosses(run.losses),
    blamed.length > 0 && `That is the work of step ${blamed.join(" or ")}, which is ringed in red.`,
    death && `${death.text} A cross marks it.`,
    from < 0 && "The warm-up ends at 0 s.",
    end > to && `Nothing changed from the chart's end to the run's, at ${formatSecond(end)}.`,
  ];
  return html`<figure class="delivery">
<svg role="img" aria-label="Events sent and delivered over time. The caption has the figures." width="100%" height="${height}" font-size="12" fill="currentColor">
${legend(spans.length > 0)}
${axes(scale, { from, to }, most)}
${losses(scale, curve, spans, run.events?.lost ?? 0, plotTop)}
${markers.map((each, index) => marker(each, places[index] ?? 0, rows[index] ?? 0, plotTop))}
${lines(scale, curve, height)}
</svg>
<figcaption><p>${caption.filter(Boolean).join(" ")}</p>
${timeline.length > 0 ? html`<ol>${timeline.map(stepItem)}</ol>` : null}</figcaption>
</figure>`;
}
