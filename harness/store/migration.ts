// All that is known of rows that earlier releases stored. The rest of Weir sees every row in today's form.
import type { z } from "zod";
import { type ResultsFile, type Row, type Run, resultsFileSchema, rowSchema, runSchema } from "../results/schema.ts";

const storedRunSchema = runSchema.partial({ rulesVersion: true });
const storedRowSchema = rowSchema
  .partial({ rulesVersion: true, warnings: true })
  .extend({ runs: storedRunSchema.array().min(1) });

/** A results file as any release wrote it. */
export const storedFileSchema = resultsFileSchema.extend({
  results: storedRowSchema.array(),
  unfinishedReruns: storedRowSchema.array().optional(),
});

/** Rules 1 did not record their version. */
const FIRST_RULES = 1;

/**
 * Rules 1 counted a shared page of memory once for each process, recorded no billed bytes, and did not kill the subject
 * to prove its disk buffer. No migration can make up for a measurement, so the row says which ones it lacks.
 */
const DIFFERENT_UNDER_FIRST_RULES = ["memory", "dollars", "disk-buffer"];

function migrateRun({ rulesVersion = FIRST_RULES, ...run }: z.infer<typeof storedRunSchema>): Run {
  if (rulesVersion !== FIRST_RULES || !run.events) return { rulesVersion, ...run };
  // Under rules 1, a disturbance explained any number of duplicates.
  return { rulesVersion, explainedDuplicates: run.allowsDuplicates ? run.events.duplicated : 0, ...run };
}

function migrateRow(stored: z.infer<typeof storedRowSchema>): Row {
  // `measuredDifferently` turns checks off, so a file's own value is never taken.
  const { rulesVersion = FIRST_RULES, warnings = [], measuredDifferently: _ignored, ...row } = stored;
  return {
    ...row,
    rulesVersion,
    ...(rulesVersion === FIRST_RULES && { measuredDifferently: DIFFERENT_UNDER_FIRST_RULES }),
    warnings,
    runs: row.runs.map(migrateRun),
  };
}

/** Adds what today's rows have and older ones lack. It changes no verdict or figure, and keeps unknown fields. */
export function migrate({ results, unfinishedReruns, ...file }: z.infer<typeof storedFileSchema>): ResultsFile {
  return {
    ...file,
    results: results.map(migrateRow),
    ...(unfinishedReruns && { unfinishedReruns: unfinishedReruns.map(migrateRow) }),
  };
}
