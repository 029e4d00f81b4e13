import { createHash } from "node:crypto";
import { sum } from "simple-statistics";
import type { Catalog } from "../catalog/catalog.ts";
import { isOffCase, raisedIn } from "../catalog/own-values.ts";
import type { Job } from "../plan/pipeline.ts";
import { knownCause } from "../plan/support.ts";
import { isForeignImage } from "../reproduce/choice.ts";
import { caveatsOf } from "../results/caveats.ts";
import { formatCount } from "../results/format.ts";
import { groupBy } from "../results/group-by.ts";
import { describeMachine } from "../results/hardware.ts";
import type { PlacedRow } from "../results/identity.ts";
import { compareRows, DEFAULT_VARIANT, experimentKey, versionOf } from "../results/identity.ts";
import { figuresOf } from "../results/measure.ts";
import type { Row } from "../results/schema.ts";
import { sinkTitle, sourceTitle } from "../results/sink-label.ts";
import { summarize } from "../results/statistics.ts";
import { inOrderOfRelease, newestVersions } from "../results/versions.ts";
import { reproduceCommand } from "./reproduce-command.ts";
import { siteJobs, siteSubjects } from "./site-catalog.ts";
import {
  type Flag,
  type IndexRow,
  indexFile,
  type ReleaseHistory,
  type RowDetail,
  releasesFile,
  rowFile,
  SITE_FILE,
  type Site,
} from "./types.ts";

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
    harness: row.limitedBy === "harness" && row.caseType === "performance",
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

/** A case's title may promise a peak, or a steady rate, that the row's own rate belies. */
function titleOf({ case: name, caseType, params: { rate = "max" }, job }: Row, { cases }: Catalog): string {
  const testCase = cases.find((each) => each.name === name);
  const [ownRate = "max"] = testCase?.params.rate ?? [];
  if (!testCase || caseType !== "performance" || typeof rate === typeof ownRate) return testCase?.title || name;
  const pace = typeof rate === "number" ? `${formatCount(rate)} events/s` : "full speed";
  return `${sourceTitle(job.source)} to ${sinkTitle(job.sink)}${job.transform ? `, with ${job.transform},` : ""} at ${pace}`;
}

function indexRowOf(row: Row, catalog: Catalog): IndexRow {
  const { subject, variant, params, profile, runtime, caseType, job, baseline, verdict, exceeded, limitedBy } = row;
  return {
    id: idOf(row),
    title: titleOf(row, catalog),
    ...{ subject, variant, case: row.case, params, profile, runtime, caseType, job },
    ...{ baseline, verdict, exceeded, limitedBy },
    ...figuresOf(row),
    rulesVersion: row.rulesVersion,
    raised: row.raised,
    isOffCase: isOffCase(row, catalog),
    harm: row.harm ?? [],
    caveats: caveatsOf(row.runs),
    failedRuns: row.runs.filter((run) => run.verdict === "fail").length,
    eventsSent: sum(row.runs.map(({ events }) => events?.sent ?? 0)),
    eventBytes: summarize(row.runs, (run) =>
      run.eventsPerSecond ? Math.round((run.bytesPerSecond ?? 0) / run.eventsPerSecond) : null,
    ).median,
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

function releaseHistories(rows: StoredRow[], catalog: Catalog): ReleaseHistory[] {
  return groupBy(rows, ({ row }) => row.subject).flatMap((ofSubject) => {
    const experiments = groupBy(ofSubject, ({ row }) => experimentKey(row) + row.rulesVersion).filter(
      (group) => group.length > 1,
    );
    const versions = [...new Set(inOrderOfRelease(experiments.flat()).map(({ row }) => versionOf(row)))];
    const at = (group: StoredRow[], version: string) => {
      const row = group.find((each) => versionOf(each.row) === version)?.row;
      return row ? { ...indexRowOf(row, catalog), isUnfit: row.runs.some((run) => run.unfit) } : null;
    };
    const subject = experiments[0]?.[0]?.row.subject;
    return subject === undefined
      ? []
      : { subject, versions, experiments: experiments.map((group) => versions.map((version) => at(group, version))) };
  });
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
    files.set(releasesFile(key), () => JSON.stringify(releaseHistories(machineRows, catalog)));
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
