import picocolors from "picocolors";
import { caveatsOf, describeCaveats } from "../results/caveats.ts";
import type { Row, Verdict } from "../results/schema.ts";

const DEFAULT_WIDTH = 100;
const MIN_WIDTH = 40;

/** The colours and the width of one output stream. */
export type Style = ReturnType<typeof picocolors.createColors> & {
  /** What to lay out prose and bars for: the terminal's width, or a default if that is unknown. */
  width: number;
  /** The terminal's width. Infinite if unknown, so that in a pipe each table row and finding stays on one line. */
  maxWidth: number;
};

export interface Output {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export function isInteractive(output: Output): boolean {
  return output.isTTY === true && process.env.TERM !== "dumb";
}

export function styleFor(output: Output): Style {
  const colors = picocolors.createColors(isInteractive(output) && !process.env.NO_COLOR);
  const columns = output.columns || Number(process.env.COLUMNS);
  if (!Number.isInteger(columns) || columns <= 0) return { ...colors, width: DEFAULT_WIDTH, maxWidth: Infinity };
  const width = Math.max(MIN_WIDTH, columns);
  return { ...colors, width, maxWidth: width };
}

export function paintVerdict(verdict: Verdict | "incomplete", style: Style): string {
  return { pass: style.green, fail: style.red, error: style.yellow, incomplete: style.yellow }[verdict](verdict);
}

/** Such as "pass (488 dropped)". */
export function verdictWithCaveats({ verdict, runs }: Pick<Row, "verdict" | "runs">, style: Style): string {
  if (runs[0]?.unfit) return style.yellow("template does not fit");
  const caveats = describeCaveats(caveatsOf(runs));
  return paintVerdict(verdict, style) + (caveats && ` (${caveats})`);
}
