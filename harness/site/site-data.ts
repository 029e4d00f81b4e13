import { createHash } from "node:crypto";
import type { Catalog } from "../catalog/catalog.ts";
import { isOffCase, raisedIn } from "../catalog/own-values.ts";
import type { Job } from "../plan/pipeline.ts";
import { knownCause } from "../plan/support.ts";
import { isForeignImage } from "../reproduce/choice.ts";
import { caveatsOf } from "../results/caveats.ts";
import { groupBy } from "../results/group-by.ts";
import { describeMachine } from "../results/hardware.ts";
import type { PlacedRow } from "../results/identity.ts";
import { compareRows, DEFAULT_VARIANT, experimentKey } from "../results/identity.ts";
import { figuresOf } from "../results/measure.ts";
import type { Row } from "../results/schema.ts";
import { newestVersions } from "../results/versions.ts";
import { reproduceCommand } from "./reproduce-command.ts";
import { siteJobs, siteSubjects } from "./site-catalog.ts";
import { type Flag, type IndexRow, indexFile, type RowDetail, rowFile, SITE_FILE, type Site } from "./types.ts";

export interface StoredRow extends PlacedRow {
  /** From the results folder, such as `c7i.large/tenzir.json`. */
  file: string;
}

/** A site's files by path. Each is made only when it is asked for. */
export type SiteFiles = Map<string, () => string | Buffer>;

const shortHash = (text: string) => createHash("sha256").update(text).digest("hex").slice(0, 12);

/** Without the version, so that a link outlasts an upgrade. The site shows one version of each experiment. */
const idOf = (row: Row) => shortHash(experimentKey(row));

function flagsOf(row: Row, { cases, subjects }: Catalog): Flag[] {
  const { origin } = row.provenance;
  const subject = subjects.find(({ name }) => name === row.subject);
  const current = cases.find(({ name }) => name === row.case);
  const flags: Record<Flag, boolean> = {
    vendor: row.provenance.vendor === true,
    harness: row.limitedBy === "harness",
    stale: current !== undefined && current.hash !== row.provenance.caseHash,
    local: origin.kind === "local" || (subject !== undefined && isForeignImage(origin, subject)),
    unverified: row.verdict === "pass" && row.runs.every(({ events }) => events === null),
    noisy: row.warnings.length > 0,
  };
  return (Object.keys(flags) as Flag[]).filter((flag) => flags[flag]);
}

/** A reason's first line, without the sentence that introduces any quoted output. */
function headOf(reason: string): string {
  const [first = ""] = reason.split("\n");
  return first.endsWith(":") && first.includes(". ") ? first.slice(0, first.lastIndexOf(". ") + 1) : first;
}

function indexRowOf(row: Row, catalog: Catalog): IndexRow {
  const { subject, variant, params, profile, runtime, caseType, job, baseline, verdict, exceeded, limitedBy } = row;
  return {
    id: idOf(row),
    title: catalog.cases.find(({ name }) => name === row.case)?.title || row.case,
    ...{ subject, variant, case: row.case, params, profile, runtime, caseType, job },
    ...{ baseline, verdict, exceeded, limitedBy },
    ...figuresOf(row),
    rulesVersion: row.rulesVersion,
    raised: row.raised,
    isOffCase: isOffCase(row, catalog),
    harm: row.harm ?? [],
    caveats: caveatsOf(row.runs),
    version: row.provenance.subjectVersion,
    date: row.provenance.date.slice(0, 10),
    reason: row.reasons[0] ? headOf(row.reasons[0]) : null,
    sustainedRate: row.rateSearch?.sustainedRate ?? null,
    flags: flagsOf(row, catalog),
  };
}

function detailOf({ row, file }: StoredRow, all: StoredRow[], { subjects }: Catalog): RowDetail {
  const subject = subjects.find(({ name }) => name === row.subject);
  const explained = subject && row.verdict === "fail" && row.variant === DEFAULT_VARIANT;
  const command = reproduceCommand(
    `results/${file}`,
    row,
    all.flatMap((other) => (other.file === file ? [other.row] : [])),
    subject,
  );
  return { row, command, knownCause: explained ? knownCause(subject, row.case, row.job as Job, row.params) : null };
}

/** Different machines that share a hardware id are kept apart. The one with the most rows keeps the id. */
function byMachine(rows: StoredRow[]) {
  return groupBy(rows, ({ hardware }) => hardware.id).flatMap((sameId) =>
    groupBy(sameId, ({ hardware }) => describeMachine(hardware))
      .sort((a, b) => b.length - a.length)
      .flatMap((machineRows, place) => {
        const machine = machineRows[0]?.hardware;
        if (!machine) return [];
        return { id: place === 0 ? machine.id : `${machine.id} (${describeMachine(machine)})`, machine, machineRows };
      }),
  );
}

/** The site's data: one file about everything, a small index for each hardware, and a file for each row. */
export function siteData(rows: StoredRow[], problems: string[], catalog: Catalog): { site: Site; files: SiteFiles } {
  const files: SiteFiles = new Map();
  const hardware = byMachine(rows).map(({ id, machine, machineRows }) => {
    const key = shortHash(id);
    const shown = newestVersions(
      machineRows.map((each) => ({ ...each, row: { ...each.row, raised: raisedIn(each.row, catalog) } })),
    );
    const index = () => shown.toSorted((a, b) => compareRows(a.row, b.row)).map(({ row }) => indexRowOf(row, catalog));
    files.set(indexFile(key), () => JSON.stringify(index()));
    for (const filed of shown) {
      files.set(rowFile(key, idOf(filed.row)), () => JSON.stringify(detailOf(filed, machineRows, catalog)));
    }
    return {
      id,
      key,
      machine,
      subjectCount: new Set(machineRows.map(({ row }) => row.subject)).size,
      rowCount: shown.length,
    };
  });
  const site = { hardware, jobs: siteJobs(catalog), subjects: siteSubjects(catalog), problems };
  files.set(SITE_FILE, () => JSON.stringify(site));
  return { site, files };
}
