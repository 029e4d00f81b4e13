import { accessSync, constants, existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { parseName } from "../catalog/fields.ts";
import { displayPath } from "../catalog/text-file.ts";
import { messageOf, RunError, UsageError } from "../errors.ts";
import { machineDifferences } from "../results/hardware.ts";
import { FORMAT_VERSION, type Hardware, type ResultsFile, type Row } from "../results/schema.ts";
import { withLock } from "./lock.ts";
import { type Placement, placeRow } from "./place-row.ts";
import { formatResultsFile, readResultsFile } from "./results-file.ts";

export function resultsPath(resultsDir: string, hardwareId: string, subject: string): string {
  return resolve(resultsDir, parseName(hardwareId), `${parseName(subject)}.json`);
}

function readExisting(file: string, subject: string): ResultsFile | null {
  if (!existsSync(file)) return null;
  try {
    const contents = readResultsFile(file);
    if (contents.subject === subject) return contents;
    throw new UsageError(`${displayPath(file)}: it holds the results of "${contents.subject}".`);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(`${error.message} It is left as it is: repair or move it, or choose another --results.`);
  }
}

/** Checks that a folder can be written to, or made, without making it. */
export function checkWritable(folder: string, flag = "--results"): void {
  let nearest = resolve(folder);
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const refusal = (cause: string) =>
    new UsageError(`results cannot be saved: ${displayPath(nearest)} ${cause}. Choose another ${flag}.`);
  if (!statSync(nearest).isDirectory()) throw refusal("is not a folder");
  try {
    accessSync(nearest, constants.W_OK | constants.X_OK);
  } catch {
    throw refusal("is not writable");
  }
}

/** A file describes one machine, so rows from another would put their label on the rows that it holds. */
function checkMachine(file: string, existing: ResultsFile | null, hardware: Hardware, cure: string): void {
  const differences = existing?.results.length ? machineDifferences(hardware, existing.hardware) : [];
  if (differences.length === 0) return;
  throw new UsageError(
    `${displayPath(file)} holds rows from another machine: this one has ${differences.join("; ")}. ${cure}`,
  );
}

const KEEP_MACHINES_APART = "Give this machine a name of its own with --hardware NAME, or choose another --results.";

/** Throws, before any trial, if a row could not be saved to this file. Returns what the file holds now. */
export function checkStore(
  file: string,
  subject: string,
  hardware: Hardware,
  cureForOtherMachine = KEEP_MACHINES_APART,
): ResultsFile | null {
  checkWritable(dirname(file));
  const existing = readExisting(file, subject);
  checkMachine(file, existing, hardware, cureForOtherMachine);
  return existing;
}

/** Saves a row as `placeRow` says, and tells where it went. `plannedRuns` is how many runs make the row complete. */
export async function saveRow(file: string, hardware: Hardware, row: Row, plannedRuns = 1): Promise<Placement> {
  try {
    mkdirSync(dirname(file), { recursive: true });
    return await withLock(file, (checkHeld) => {
      const existing = readExisting(file, row.subject);
      checkMachine(file, existing, hardware, KEEP_MACHINES_APART);
      const { placement, ...rows } = placeRow(existing ?? { results: [] }, row, plannedRuns);
      if (placement === "nowhere") return placement;
      const text = formatResultsFile({
        ...existing,
        formatVersion: FORMAT_VERSION,
        hardware: existing?.results.length ? { ...existing.hardware, id: hardware.id } : hardware,
        subject: row.subject,
        ...rows,
      });
      checkHeld();
      writeFileAtomic.sync(file, text);
      checkHeld();
      return placement;
    });
  } catch (error) {
    throw new RunError(`${displayPath(file)} was not saved: ${messageOf(error)}`);
  }
}
