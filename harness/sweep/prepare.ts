import type { Subject } from "../catalog/subject-schema.ts";
import { RunError } from "../errors.ts";
import { placeCpus } from "../plan/placement.ts";
import { isSupported, type Pair } from "../plan/plan.ts";
import type { Hardware, Link, ResultsFile, RuntimeName } from "../results/schema.ts";
import { hostLimitations } from "../runtime/process/host-limitations.ts";
import type { CpuSplit, Host, Prepared } from "../runtime/runtime.ts";
import { prepareIsolated, prepareSubject, previewRuntime } from "../runtime/select.ts";
import { failedFetches } from "../runtime/unavailable.ts";
import { checkStore, resultsPath } from "../store/store.ts";
import type { SweepObserver, SweepOutcome, SweepRequest } from "./request.ts";

/** A subject that can start, with where it runs and where its rows go. */
export interface SubjectSetup {
  prepared: Prepared;
  /** Its download or build failed, so each trial ends in that error. */
  isFailed?: boolean;
  runtime: RuntimeName;
  host: Host;
  cpus: CpuSplit | null;
  link: Link | undefined;
  hardware: Hardware;
  file: string;
  /** What that file held before the sweep. */
  earlier: ResultsFile | null;
}

export interface PreparedSubjects {
  /** The supported pairs whose subject is ready, in some release. */
  pairs: Pair[];
  /** By `releaseOf`. */
  setups: Map<string, SubjectSetup>;
  missing: SweepOutcome["missing"];
}

export const releaseOf = ({ name, version }: Pick<Subject, "name" | "version">) => `${name} ${version}`;

async function prepareOrFail(
  subject: Subject,
  version: string | undefined,
  request: SweepRequest,
  observer: SweepObserver,
) {
  const prepare = request.plan.variant ? prepareIsolated : prepareSubject;
  try {
    return { ...(await prepare(subject, { ...request.choice, version }, request.runtime, observer)), isFailed: false };
  } catch (error) {
    const failed = error instanceof RunError && failedFetches.get(error);
    if (!failed || observer.signal.aborted) throw error;
    const prepared: Prepared = { ...failed, open: () => Promise.reject(error) };
    return { runtime: await previewRuntime(request.runtime), prepared, isFailed: true };
  }
}

async function setUpSubject(
  subject: Subject,
  version: string | undefined,
  request: SweepRequest,
  observer: SweepObserver,
): Promise<SubjectSetup> {
  const { runtime, prepared, isFailed } = await prepareOrFail(subject, version, request, observer);
  const host = await runtime.host();
  const hardware = { ...host.hardware, id: request.hardwareId ?? host.hardware.id };
  const file = resultsPath(request.resultsDir, hardware.id, subject.name);
  const earlier = checkStore(file, subject.name, hardware);
  const { cpus = placeCpus(host) } = request;
  const link = await runtime.measureLink?.(observer);
  return { prepared, isFailed, runtime: runtime.name, host, cpus, link, hardware, file, earlier };
}

/** Prepares each subject. One that is unavailable gets a warning that says how to get it, and the others go on. */
export async function prepareSubjects(request: SweepRequest, observer: SweepObserver): Promise<PreparedSubjects> {
  const supported = request.pairs.filter((pair) => isSupported(pair, request.plan.settings));
  const setups = new Map<string, SubjectSetup>();
  const missing: string[] = [];
  const ready = new Set<string>();
  const { subjectVersions: versions = [undefined] } = request.plan;
  for (const subject of new Map(supported.map(({ subject }) => [subject.name, subject])).values()) {
    for (const version of versions) {
      observer.signal.throwIfAborted();
      const release = releaseOf({ ...subject, version: version ?? subject.version });
      try {
        setups.set(release, await setUpSubject(subject, version, request, observer));
        ready.add(subject.name);
      } catch (error) {
        if (!(error instanceof RunError) || observer.signal.aborted) throw error;
        observer.warn(error.message);
        missing.push(versions.length > 1 ? release : subject.name);
      }
    }
  }
  if ([...setups.values()].some(({ runtime }) => runtime === "process")) {
    for (const gap of hostLimitations()) observer.warn(gap);
  }
  return { pairs: supported.filter(({ subject }) => ready.has(subject.name)), setups, missing };
}
