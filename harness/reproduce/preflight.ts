import { existsSync, realpathSync } from "node:fs";
import { displayPath } from "../catalog/text-file.ts";
import { RunError, UsageError } from "../errors.ts";
import type { Hardware, Origin, Row } from "../results/schema.ts";
import type { Activity } from "../runtime/runtime.ts";
import { dockerRuntime, prepareSubject, previewRuntime, type WantedRuntime } from "../runtime/select.ts";
import { checkStore, resultsPath } from "../store/store.ts";
import type { SweepRequest } from "../sweep/request.ts";
import { Watchdog } from "../trial/watchdog.ts";
import { fitOf, linkDifferences } from "./host.ts";
import { commitAdvice, type Rerun } from "./rerun.ts";

export interface Locations {
  /** The published file, and the machine that it describes. */
  file: string;
  hardware: Hardware;
  resultsDir: string;
  /** For rows of the runtime `swarm`. */
  subjectHost?: string | undefined;
}

export interface PreflightResult {
  request: SweepRequest;
  /** Every difference from the published setup, one sentence each. */
  warnings: string[];
  /** The warnings that make this row's result inconclusive. */
  obstacles: string[];
}

function checkDestination({ file, resultsDir }: Locations, hardware: Hardware, subject: string): void {
  const destination = resultsPath(resultsDir, hardware.id, subject);
  if (existsSync(destination) && realpathSync(destination) === realpathSync(file)) {
    throw new UsageError(`the new rows would replace those of ${displayPath(file)}. Choose another --results.`);
  }
  checkStore(destination, subject, hardware, "Choose another --results.");
}

function runtimeFor({ runtime }: Row, { subjectHost }: Locations): WantedRuntime {
  if (runtime !== "swarm") return runtime;
  if (subjectHost !== undefined) return { subjectHost };
  throw new RunError("a swarm row was run on two hosts. Name the subject's with --subject-host URL.");
}

async function isSameProgram(published: Origin, actual: Origin, runtime: WantedRuntime): Promise<boolean> {
  if (published.digest === null) return false;
  if (published.digest === actual.digest) return true;
  if (published.kind !== "image" || actual.kind !== "image") return false;
  const docker = await dockerRuntime(typeof runtime === "object" ? runtime.subjectHost : undefined);
  return docker.imageHasDigest(actual.name, published.digest);
}

function programChange(subject: string, published: Origin, actual: Origin): string[] {
  const describe = ({ kind, digest }: Origin) => `${kind} ${digest?.slice(0, 19) ?? "with no digest"}`;
  return [`This ${subject} is not the published one: ${describe(actual)}, not ${describe(published)}.`];
}

/** Finds how a rerun will differ before any trial starts. Without an activity, the subject is not fetched or hashed. */
export async function preflight(
  row: Row,
  rerun: Rerun,
  places: Locations,
  activity?: Activity,
): Promise<PreflightResult> {
  const { pair, plan, choice } = rerun;
  const runtime = runtimeFor(row, places);
  const unlessInterrupted = <T>(work: Promise<T>) => (activity ? new Watchdog(activity.signal).guard(work) : work);
  const preview = await unlessInterrupted(previewRuntime(runtime));
  // This comes first, as it builds the helper image, which is needed to read a second host's hardware.
  const link = activity && (await preview.measureLink?.(activity));
  const host = await unlessInterrupted(preview.host());
  checkDestination(places, host.hardware, pair.subject.name);
  const { cpus, differences } = fitOf(host, places.hardware, row);
  differences.push(...linkDifferences(link, row));
  const origin = activity && (await prepareSubject(pair.subject, choice, runtime, activity)).prepared.origin;
  const published = row.provenance.origin;
  const differs = origin && !(await isSameProgram(published, origin, runtime));
  const program = differs ? programChange(pair.subject.name, published, origin) : [];
  // A script is part of the checkout, like cases and templates, so a changed script means another commit.
  const checkoutDiffers = rerun.changes.length > 0 || (program.length > 0 && origin?.kind === "script");
  const changes = [...rerun.changes, ...program, ...(checkoutDiffers ? [commitAdvice(row)] : [])];
  const { resultsDir } = places;
  return {
    request: {
      pairs: [pair],
      plan,
      choice,
      runtime,
      cpus,
      resultsDir,
      hardwareId: host.hardware.id,
      keep: false,
    },
    warnings: [...differences, ...changes],
    // Whether events arrive intact should not depend on the machine.
    obstacles: pair.case.type === "correctness" ? changes : [...differences, ...changes],
  };
}
