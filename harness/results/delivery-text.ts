import { formatCount, plural } from "./format.ts";
import type { DeliveryCurve, Run } from "./schema.ts";

export interface Span {
  from: number;
  to: number;
}

const MOST_SPANS_NAMED = 4;

export const formatSecond = (second: number) => `${Number(second.toFixed(1))} s`;

/** When the events that never arrived were sent. Empty for a run that lost none, as its missing events are no fault. */
export function lossSpans({ seconds, missing }: DeliveryCurve, { events }: Pick<Run, "events">): Span[] {
  const spans: Span[] = [];
  if (!events?.lost) return spans;
  seconds.forEach((to, index) => {
    if ((missing[index] ?? 0) <= (missing[index - 1] ?? 0)) return;
    const [from, last] = [seconds[index - 1] ?? to, spans.at(-1)];
    if (last?.to === from) last.to = to;
    else spans.push({ from, to });
  });
  return spans;
}

function describeSpans(spans: Span[]): string {
  const between = ({ from, to }: Span) => `between ${formatSecond(from)} and ${formatSecond(to)}`;
  const [first, last] = [spans[0], spans.at(-1)];
  if (!first || !last || spans.length <= MOST_SPANS_NAMED) return spans.map(between).join(", and ");
  return `in ${spans.length} periods ${between({ from: first.from, to: last.to })}`;
}

/** What the chart of a curve shows, in words. */
export function describeDelivery(curve: DeliveryCurve, { events }: Pick<Run, "events">): string {
  const [sent, arrived] = [curve.sent.at(-1) ?? 0, curve.arrived.at(-1) ?? 0];
  const { lost = 0, pending = 0, corrupted = 0, duplicated = 0 } = events ?? {};
  const counts = {
    sent,
    delivered: arrived - corrupted,
    "delivered but changed": corrupted,
    lost,
    "still pending": pending,
    "missing through no fault of the subject": sent - arrived - lost - pending,
    "repeats, which are not drawn": duplicated,
  };
  const totals = Object.entries(counts).flatMap(([what, count], index) =>
    count > 0 || index < 2 ? `${formatCount(count)} ${what}` : [],
  );
  const spans = lossSpans(curve, { events });
  const gaps = curve.sent.map((count, index) => count - (curve.arrived[index] ?? 0));
  const widest = gaps.reduce((most, gap) => Math.max(most, gap), 0);
  const widestAt = formatSecond(curve.seconds[gaps.indexOf(widest)] ?? 0);
  return [
    `Events: ${totals.join(", ")}.`,
    spans.length > 0 && `Those that never arrived were sent ${describeSpans(spans)}.`,
    widest > 0 && `Delivery was furthest behind at ${widestAt}, by ${plural(widest, "event")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** When the subject died. A run that does not record the moment shows by when it had. */
export function deathOf({ died, timeline }: Pick<Run, "died" | "timeline">, curve: DeliveryCurve) {
  if (!died) return undefined;
  const by = timeline.find(({ evidence }) => /had ended/.test(evidence))?.atSeconds ?? curve.seconds.at(-1) ?? 0;
  const second = curve.diedAt ?? by;
  return {
    second,
    text: `The subject ${curve.diedAt === undefined ? "had died by" : "died at"} ${formatSecond(second)}.`,
  };
}
