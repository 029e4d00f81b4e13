// A sizing, in words.
import { formatCount, formatDuration, formatFigure, megabytes, UNKNOWN } from "../../results/format.ts";
import type { Limit, OutageFigures, PROJECTED, Sizing } from "./figures.ts";

export const duration = (seconds: number) => formatDuration(seconds * 1000);
const size = (bytes: number) => `${megabytes(bytes)} MB`;

const GIVES_WAY: Record<Limit["kind"], string> = {
  "retry limit": "the retry limit",
  "full buffer": "a full buffer",
  "memory limit": "the memory limit",
  "rotated files": "files that rotate away unread, behind a full buffer",
  exit: "the shipper, which exits",
  unknown: "a limit that Weir cannot name",
};

export function describeLimit({ kind, setting, output }: Limit): string {
  const details = [setting, output && `at ${output}`].filter(Boolean).join(", ");
  return `${GIVES_WAY[kind]}${details && ` (${details})`}`;
}

/** A projection is marked with "about", and has its range. */
function figure(figures: OutageFigures, name: (typeof PROJECTED)[number], format: (value: number) => string): string {
  const [value, range] = [figures[name], figures.projections[name]];
  if (value === null) return UNKNOWN;
  if (!range || range[1] === 0) return format(value);
  const [least, most] = range.map(format);
  return least === most ? `${format(value)} (projected)` : `about ${format(value)} (projected: ${least} to ${most})`;
}

export const hasOutage = (sizing: Sizing): sizing is Sizing & OutageFigures =>
  sizing.outageSecondsSurvived !== undefined;

/** The rows of a table, each with its title. */
export function outageRows(figures: OutageFigures): [string, string][] {
  const { givesWay, catchUpSeconds, outageSecondsMeasured, forOutageSeconds } = figures;
  return [
    ["Longest outage", `${givesWay ? "" : "at least "}${figure(figures, "outageSecondsSurvived", duration)}`],
    ["What gives way first", givesWay ? describeLimit(givesWay) : "nothing that Weir knows of"],
    ["Longest that was run", outageSecondsMeasured > 0 ? duration(outageSecondsMeasured) : "none without harm"],
    ["Peak memory", figure(figures, "memoryPeakBytes", size)],
    ["Peak disk", figure(figures, "diskPeakBytes", size)],
    ["Catching up", catchUpSeconds === null ? "it did not" : figure(figures, "catchUpSeconds", duration)],
    ["Those three are for", `an outage of ${duration(forOutageSeconds)}`],
  ];
}

export function sizingHeadline(subject: string, sizing: Sizing): string {
  const at = `${formatCount(sizing.eventsPerSecond)} events/s`;
  if (!hasOutage(sizing)) return `${subject} does not keep up with ${at}. ${sizing.shortfall}`;
  const { outageSecondsSurvived: survived, outageSecondsAsked: asked, givesWay, projections, patched } = sizing;
  const range = projections.outageSecondsSurvived;
  const keepsUp = `${subject} keeps up with ${at}`;
  if ((range?.[0] ?? survived) >= asked)
    return `${keepsUp}, and ${sizing.outageSecondsMeasured >= asked ? "survived" : "is projected to survive"} an outage of ${duration(asked)}.`;
  if (!givesWay)
    return `${keepsUp}, and survived an outage of ${duration(survived)}. Weir cannot project this config further: --for ${asked}s runs the whole outage.`;
  const verb = survived >= asked ? "may not survive" : "does not survive";
  const cure = patched && sizing.pod ? " With the patch, it does." : "";
  return `${keepsUp}, but ${verb} an outage of ${duration(asked)}: after ${range ? "about " : ""}${duration(survived)}, what gives way is ${describeLimit(givesWay)}.${cure}`;
}

export function steadyLine({
  eventsPerSecond,
  eventBytes,
  cpuCores,
  memoryBytes,
  mostEventsPerSecond,
}: Sizing): string {
  const used = [
    cpuCores !== null && `${formatFigure(cpuCores)} of a CPU`,
    memoryBytes !== null && size(memoryBytes),
  ].filter(Boolean);
  const fastest =
    mostEventsPerSecond === null
      ? ""
      : ` At full speed it delivered ${formatCount(mostEventsPerSecond)} events/s on this host.`;
  return `At ${formatCount(eventsPerSecond)} events/s of ${eventBytes ?? UNKNOWN} bytes: ${used.join(" and ") || UNKNOWN}.${fastest}`;
}

export function podLine({ pod, patched }: Sizing): string[] {
  if (!pod) return [];
  const mebibytes = (bytes: number) => `${bytes / 2 ** 20}Mi`;
  const requests = `cpu: ${Math.round(pod.cpuRequest * 1000)}m, memory: ${mebibytes(pod.memoryRequestBytes)}`;
  return [
    `For the pod${patched ? ", with the patch" : ""}: requests { ${requests} }, limits { memory: ${mebibytes(pod.memoryLimitBytes)} }, and a volume of ${mebibytes(pod.diskBytes)}. Set no CPU limit, as catching up takes more.`,
  ];
}
