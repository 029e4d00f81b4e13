import { formatCount, formatDuration, plural } from "./format.ts";
import type { Late, Run } from "./schema.ts";

/** What happened to logs that a verdict may not show, over all of these runs. */
export interface Caveats {
  /** Gone, in a way that the protocol or the case allows. */
  dropped: number;
  repeated: number;
  late: number;
}

export function caveatsOf(runs: Run[]): Caveats {
  const total = (count: (run: Run) => number | undefined) => runs.reduce((sum, run) => sum + (count(run) ?? 0), 0);
  return {
    dropped: total(({ notes }) => (notes.notRetried ?? 0) + (notes.kernelDropped ?? 0) + (notes.inDamagedBytes ?? 0)),
    repeated: total(({ events }) => events?.duplicated),
    late: total(({ late }) => late?.events),
  };
}

/** Such as "488 dropped, 20 repeated". Empty if there is nothing to say. */
export function describeCaveats(caveats: Caveats, format = formatCount): string {
  return Object.entries(caveats)
    .flatMap(([what, count]) => (count > 0 ? `${format(count)} ${what}` : []))
    .join(", ");
}

const BROUGHT_BY: Record<Late["after"], string> = {
  wait: "",
  push: ", once more events had been sent",
  stop: ", when the subject was stopped",
  restart: ", when the subject was started again",
};

export function describeLate({ events, seconds, after }: Late): string {
  return `${plural(events, "event")} came late: up to ${formatDuration(seconds * 1000)} after the load${BROUGHT_BY[after]}`;
}
