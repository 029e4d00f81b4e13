import type { Harm, Run } from "./schema.ts";

/** The worst first. */
const HARMS: Harm[] = ["lost", "changed", "repeated"];

/** Copies of events for which the run has no excuse. */
export function unexplainedDuplicates({
  events,
  allowsDuplicates,
  explainedDuplicates = 0,
}: Pick<Run, "events" | "allowsDuplicates" | "explainedDuplicates">): number {
  const duplicated = events?.duplicated ?? 0;
  return allowsDuplicates ? duplicated - explainedDuplicates : duplicated;
}

/** What these runs did to the logs. */
export function harmOf(runs: Run[]): Harm[] {
  const counts: Record<Harm, (run: Run) => number> = {
    lost: ({ events }) => events?.lost ?? 0,
    changed: ({ events }) => (events ? events.corrupted + events.unexpected : 0),
    repeated: unexplainedDuplicates,
  };
  return HARMS.filter((harm) => runs.some((run) => counts[harm](run) > 0));
}

/** A failure's harm in a few words, such as "logs lost and changed". */
export function describeHarm(harm: Harm[]): string {
  if (harm.length === 0) return "no logs lost";
  return harm[0] === "repeated" ? "logs only repeated" : `logs ${harm.join(" and ")}`;
}
