import { judgeChanges } from "../compare/changes.ts";
import { successiveReleases } from "../compare/pairing.ts";
import type { SweepOutcome } from "../sweep/request.ts";
import { changeSections } from "./comparison.ts";
import { asText } from "./section.ts";
import type { Style } from "./style.ts";

/** After a sweep of several releases: each of them against the one before. */
export function releaseLines({ rows }: SweepOutcome, style: Style): string[] {
  const pairs = successiveReleases(rows.filter(({ row }) => row.provenance.sitting));
  if (pairs.length === 0) return [];
  const sections = changeSections(judgeChanges(pairs), { pairs, onlyInBase: [], onlyInNew: [] });
  return ["", asText(sections, style).trim()];
}
