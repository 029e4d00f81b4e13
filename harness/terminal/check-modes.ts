// The tables of `check --rate` and `check --against`.
import type { Comparison, Difference } from "../check/against/difference.ts";
import type { CheckAnswer } from "../check/answer.ts";
import type { Sizing } from "../check/sizing/figures.ts";
import { hasOutage, outageRows, podLine, steadyLine } from "../check/sizing/text.ts";
import { formatDollars } from "../results/cost.ts";
import { plural } from "../results/format.ts";
import type { Column } from "./columns.ts";
import { notesOnly, type Section, sectionOf } from "./section.ts";

export function sizingSections(sizing: Sizing): Section[] {
  const bills = sizing.outputs.flatMap(({ output, dollarsPerMonth: dollars }) =>
    dollars === null ? [] : `${formatDollars(dollars)} at ${output}`,
  );
  const steady = notesOnly([
    steadyLine(sizing),
    ...(bills.length > 0 ? [`A month of that costs ${bills.join(", ")}.`] : []),
  ]);
  const columns: Column<[string, string]>[] = [
    { title: "What", key: true, cell: ([name]) => name },
    { title: "Figure", cell: ([, value]) => value, below: ([, value]) => value },
  ];
  const { patched } = sizing;
  return [
    steady,
    ...(hasOutage(sizing) ? [sectionOf("In an outage", columns, outageRows(sizing), [])] : []),
    ...(patched ? [sectionOf("In an outage, with the patch", columns, outageRows(patched), [patched.settings])] : []),
    notesOnly(podLine(sizing)),
  ];
}

export function comparisonHeadline(
  { subject, subjectVersion, schedules, incomplete }: CheckAnswer,
  comparison: Comparison,
): string {
  const [old, next] = [comparison, { subject, subjectVersion }].map((side) =>
    `${side.subject} ${side.subjectVersion ?? ""}`.trim(),
  );
  const sides = old === next ? "" : `, from ${old} to ${next}`;
  const worse = comparison.differences.filter(({ change }) => change === "worse").length;
  const found =
    worse > 0
      ? `${plural(worse, "thing")} got worse`
      : comparison.differences.length > 0
        ? "Nothing got worse"
        : "No difference";
  const open = incomplete.length > 0 ? ` ${plural(incomplete.length, "thing")} could not be compared.` : "";
  const shared = comparison.sharedFailures > 0 ? ` Both fail ${comparison.sharedFailures} of them.` : "";
  return `${found}${sides}, in ${plural(schedules, "schedule")}.${shared}${open}`;
}

export function differenceSections({ differences }: Comparison): Section[] {
  const columns: Column<Difference>[] = [
    { title: "", key: true, cell: ({ change }) => change },
    { title: "What", key: true, cell: ({ what }) => what },
    { title: "Old", cell: ({ before }) => before, below: ({ before }) => `old: ${before}` },
    { title: "New", cell: ({ after }) => after, below: ({ after }) => `new: ${after}` },
  ];
  return differences.length > 0 ? [sectionOf("Differences", columns, differences, [])] : [];
}
