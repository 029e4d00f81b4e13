import type { PlacedRow } from "../results/identity.ts";
import { figuresOf, measure } from "../results/measure.ts";
import { METRIC_NAMES, METRICS } from "../results/metrics.ts";
import type { Row } from "../results/schema.ts";
import { tierOf } from "../results/tiers.ts";
import { type Change, isAllJudged, overallOutcome } from "./changes.ts";
import type { Pairing } from "./pairing.ts";
import type { Workload } from "./workloads.ts";

function identityOf({ subject, variant, case: name, params, profile, runtime }: Row) {
  return { subject, variant, case: name, params, profile, runtime };
}

function resultOf(row: Row, hardwareId: string) {
  const unknown = { median: null, min: null, max: null };
  const rankable = { ...row, ...figuresOf(row) };
  const metrics = METRIC_NAMES.map((metric) => [
    METRICS[metric].field,
    measure(rankable, { metric, tier: tierOf(hardwareId) }) ?? unknown,
  ]);
  return {
    subjectVersion: row.provenance.subjectVersion,
    rulesVersion: row.rulesVersion,
    verdict: row.verdict,
    runs: row.runs.length,
    limitedBy: row.limitedBy,
    warnings: row.warnings,
    ...Object.fromEntries(metrics),
  };
}

export function changesJson(changes: Change[], pairing: Pairing, mismatches: string[]) {
  const side = ({ hardware, row }: PlacedRow) => ({
    hardware: hardware.id,
    subject: row.subject,
    ...resultOf(row, hardware.id),
  });
  const unpaired = ({ hardware, row }: PlacedRow) => ({
    hardware: hardware.id,
    ...identityOf(row),
    subjectVersion: row.provenance.subjectVersion,
  });
  return {
    outcome: overallOutcome(changes, pairing),
    judged: isAllJudged(changes, pairing),
    rows: changes.map(({ base, next, ...found }) => ({
      ...identityOf(next.row),
      ...found,
      base: side(base),
      new: side(next),
    })),
    onlyInBase: pairing.onlyInBase.map(unpaired),
    onlyInNew: pairing.onlyInNew.map(unpaired),
    mismatches,
  };
}

export function rankingsJson(workloads: Workload[], mismatches: string[]) {
  const rows = workloads.flatMap(({ hardwareId, metric, entries }) =>
    entries.map(({ row, rank }) => ({
      hardware: hardwareId,
      ...identityOf(row),
      metric,
      rank,
      ...resultOf(row, hardwareId),
    })),
  );
  return { rows, mismatches };
}
