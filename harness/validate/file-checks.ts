import { basename, dirname, resolve } from "node:path";
import { rowName } from "../results/format.ts";
import { tierDifferences } from "../results/hardware.ts";
import type { ResultsFile } from "../results/schema.ts";
import { tierOf } from "../results/tiers.ts";
import { type Check, fault, type Problem, warning } from "./finding.ts";

interface StoredFile extends ResultsFile {
  file: string;
}

/** Less than one helper takes. */
const LEAST_MACHINE_BYTES = 32 * 2 ** 20;

const folderOf = (file: string) => basename(dirname(resolve(file)));

function* pathMatchesContents({ file, hardware, subject }: StoredFile): Iterable<Problem> {
  const [actual, expected] = [`${folderOf(file)}/${basename(file)}`, `${hardware.id}/${subject}.json`];
  if (actual !== expected) yield fault(`its hardware.id and subject belong in ${expected}, not ${actual}.`);
}

function* matchesItsTier({ file, hardware }: StoredFile): Iterable<Problem> {
  const tier = tierOf(folderOf(file)) ?? tierOf(hardware.id);
  if (!tier) return;
  const differences = tierDifferences(hardware, tier);
  if (differences.length > 0) yield fault(`it was not run on a ${tier.id}: the machine had ${differences.join("; ")}.`);
  else if (hardware.instanceType === null) yield warning(`the machine did not identify itself as an EC2 ${tier.id}.`);
}

function* matchesItsName({ hardware: { id, cpus } }: StoredFile): Iterable<Problem> {
  const named = /-(\d+)cpu$/.exec(id)?.[1];
  if (named && Number(named) !== cpus) yield fault(`the hardware is named ${id}, but hardware.cpus is ${cpus}.`);
}

function* hasItsCpus({ hardware, results }: StoredFile): Iterable<Problem> {
  for (const [index, { provenance }] of results.entries()) {
    const { cpuSplit, loadHost } = provenance;
    const used = new Set([...(cpuSplit?.subject ?? []), ...(loadHost ? [] : (cpuSplit?.harness ?? []))]);
    // Off EC2, a machine may be given only some of its host's CPUs, under their own numbers.
    const hasOthers = tierOf(hardware.id) && [...used].some((cpu) => cpu >= hardware.cpus);
    if (used.size > hardware.cpus || hasOthers) {
      yield fault(`results[${index}] ran on the CPUs ${[...used].join(", ")}, but the machine has ${hardware.cpus}.`);
    }
  }
}

function* isAMachine({ hardware: { cpus, memoryBytes } }: StoredFile): Iterable<Problem> {
  if (cpus === 0) yield fault("hardware.cpus is 0, and no trial runs without a CPU.");
  if (memoryBytes < LEAST_MACHINE_BYTES) yield fault(`hardware.memoryBytes is ${memoryBytes}, too few to run a trial.`);
}

function* rerunsAreFinished({ unfinishedReruns = [] }: StoredFile): Iterable<Problem> {
  for (const row of unfinishedReruns) {
    yield warning(
      `a rerun of ${rowName(row)} is unfinished. Finish it with --resume, or delete it from unfinishedReruns.`,
    );
  }
}

function* hasRows({ results }: StoredFile): Iterable<Problem> {
  if (results.length === 0) yield warning("it holds no rows.");
}

export const FILE_CHECKS: Check<StoredFile>[] = [
  pathMatchesContents,
  matchesItsTier,
  matchesItsName,
  hasItsCpus,
  isAMachine,
  rerunsAreFinished,
  hasRows,
];
