export interface LineSpec {
  label: string;
  color: string;
  point?: "circle" | "rect" | "triangle";
  dash?: number[];
  /** A null leaves a gap. A crossed point is drawn as a cross. */
  points: { x: number; y: number | null; crossed?: boolean; open?(): void }[];
}

export interface ChartSpec {
  xTitle: string;
  /** For points whose `x` counts from 0. */
  xLabels?: string[];
  yTitle: string;
  /** So that charts side by side share a scale. */
  yMax?: number;
  format(value: number): string;
  formatTick?(value: number): string;
  lines: LineSpec[];
}
