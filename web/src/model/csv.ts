import { formatParams } from "../../../harness/results/format.ts";
import { measure } from "../../../harness/results/measure.ts";
import { DEFAULT_METRIC, METRIC_NAMES, METRICS } from "../../../harness/results/metrics.ts";
import { isEligible } from "../../../harness/results/ranking.ts";
import type { IndexRow } from "../../../harness/site/types.ts";
import type { Machine } from "./machines.ts";
import { type Ranking, whyNoRank, whyNoValue } from "./ranking.ts";

export type CsvRecord = Record<string, string | number | null | undefined>;

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. */
function field(value: CsvRecord[string]): string {
  if (typeof value !== "string") return String(value ?? "");
  const text = /^(\s*[=+\-@]|[\t\r\n])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv(records: CsvRecord[]): string {
  const names = [...new Set(records.flatMap(Object.keys))];
  const lines = [names, ...records.map((record) => names.map((name) => record[name]))];
  return lines.map((line) => `${line.map(field).join(",")}\r\n`).join("");
}

export function rowRecord({ id, tier }: Machine, row: IndexRow): CsvRecord {
  const figures = METRIC_NAMES.flatMap((metric) => {
    const name = METRICS[metric].field;
    const range = measure(row, { metric, tier });
    return Object.entries({ [name]: range?.median, [`${name}Min`]: range?.min, [`${name}Max`]: range?.max });
  });
  const { subject, variant, version, profile, runtime, verdict, limitedBy, date } = row;
  const [counts, reason] = isEligible(row) ? ["yes", null] : ["no", whyNoValue(row, DEFAULT_METRIC)];
  return {
    ...{ hardware: id, subject, variant, version, case: row.case, params: formatParams(row.params), profile, runtime },
    ...{ verdict, counts, reason, limitedBy, runs: row.runCount, ...Object.fromEntries(figures) },
    ...{ labels: row.flags.join(" "), date, harm: row.harm.join(" "), rulesVersion: row.rulesVersion, ...row.caveats },
  };
}

export function rankingRecords(machine: Machine, { lines, parts, metric }: Ranking): CsvRecord[] {
  return lines.map((line) => {
    const { rank, value, failed, row } = line;
    const reason = whyNoRank(line);
    if (!parts) return { rank, metric, ...rowRecord(machine, row), reason };
    const { subject, variant, profile, runtime } = row;
    const score = { score: value?.median, scoreMin: value?.min, scoreMax: value?.max };
    const verdict = failed ? "fail" : value ? "pass" : "incomplete";
    return { rank, metric, hardware: machine.id, subject, variant, profile, runtime, verdict, ...score, reason };
  });
}
