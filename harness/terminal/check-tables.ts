// The routes of a checked config, and what it does to lines.
import type { CheckAnswer, CheckedPart, CheckedRoute } from "../check/answer.ts";
import { formatDollars } from "../results/cost.ts";
import { plural, UNKNOWN } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import type { Column } from "./columns.ts";
import { type Section, sectionOf } from "./section.ts";

const MOST_LINES = 40;
const LONGEST_LINE = 300;

function withLabel(name: string, parts: CheckedPart[]): string {
  const label = parts.find((part) => part.name === name)?.label;
  return label ? `${name} (${label})` : name;
}

/** Just under all must not look like all. */
const formatShare = (share: number) => `${Math.floor(share * 1000) / 10}%`;

export function routeSections({ routes, inputs, outputs }: CheckAnswer): Section[] {
  const columns: Column<CheckedRoute>[] = [
    { title: "Input", key: true, cell: ({ input }) => withLabel(input, inputs) },
    { title: "Output", key: true, cell: ({ output }) => withLabel(output, outputs) },
    {
      title: "Arrived",
      right: true,
      cell: ({ shareArrived }) => (shareArrived === null ? "not checked" : formatShare(shareArrived)),
    },
    { title: "Text", cell: ({ text }) => text },
    {
      title: "Bill a TB",
      right: true,
      cell: ({ dollarsPerTerabyte: bill }) => (bill === null ? UNKNOWN : formatDollars(bill)),
    },
  ];
  return routes.length > 0 ? [sectionOf("Routes, with no fault", columns, routes, [])] : [];
}

/** The parts that were not checked, and that no other line of the report names. */
export function uncheckedLines({ inputs, outputs, incomplete, error }: CheckAnswer): string[] {
  const isNamed = ({ name }: CheckedPart) => incomplete.some(({ part }) => part === name);
  const unchecked = [...inputs, ...outputs].filter((part) => error === null && !part.checked && !isNamed(part));
  return groupBy(unchecked, ({ reason, ignored }) => `${reason} ${ignored}`).map(
    (group) =>
      `${group[0]?.ignored ? "Ignored" : "Not checked"}: ${group.map(({ name }) => name).join(", ")} (${group[0]?.reason}).`,
  );
}

const cut = (line: string) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line);

/** Each line, and under it what became of it. Those that are dropped or changed come first. */
export function lineFates({ lines }: CheckAnswer): string[] {
  const isPlain = ({ arrivals }: (typeof lines)[number]) =>
    arrivals.length > 0 && arrivals.every(({ after }) => after === null);
  const hasSeveralInputs = new Set(lines.map(({ input }) => input)).size > 1;
  const groups = groupBy(lines, ({ before }) => before).sort(
    (a, b) => Number(a.every(isPlain)) - Number(b.every(isPlain)),
  );
  const shown = groups.slice(0, MOST_LINES).flatMap((fates) => [
    cut(fates[0]?.before ?? ""),
    ...fates.flatMap(({ input, arrivals }) => {
      const from = hasSeveralInputs ? `${input} ` : "";
      if (arrivals.length === 0) return `  ${from}dropped`;
      return arrivals.map(
        ({ output, after }) => `  ${from}→ ${output}${after === null ? "" : `, changed to: ${cut(after)}`}`,
      );
    }),
  ]);
  return groups.length > MOST_LINES
    ? [...shown, `${plural(groups.length - MOST_LINES, "more line")}: --json has all.`]
    : shown;
}
