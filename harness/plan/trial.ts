import { type SinkKind, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { subjectLabel } from "../results/format.ts";
import type { Params, Profile } from "../results/schema.ts";
import type { Sandbox } from "../runtime/runtime.ts";
import type { Waits } from "../waits.ts";
import type { Job, Pipeline } from "./pipeline.ts";

/** The parameters that the harness itself acts on. Any case takes them, whether or not it lists them. */
export interface Load {
  /** Default 256. */
  eventBytes: number;
  /** Default 4. */
  lanes: number;
  /** Events a second over all lanes. Default `max`. */
  rate: number | "max";
  /** The minimum backlog bound of a full-speed generator, in events. Default 50,000. */
  backlog: number | "off";
  /** Default 0. */
  serviceTimeMs: number;
}

export interface FindRate {
  maxP99Ms: number;
}

/** A config file that the subject is given as it is, with its variables. */
export interface FixedConfig {
  path: string;
  text: string;
  env: Record<string, string>;
}

/** The folders in which a user's config keeps what has to outlive the shipper. */
export interface StateDirs {
  all: string[];
  /** Those that hold nothing else, and so can be file systems of their own. */
  separate: string[];
}

export type Hide = (text: string) => string;

/** One execution of one case, subject and parameter set. */
export interface Trial {
  case: Case;
  subject: Subject;
  /** That of the program that runs, once it is known. */
  programVersion?: string | null | undefined;
  /** The release that the subject's own template is written for, if another was asked for. */
  templateVersion?: string | undefined;
  variant: string;
  /** The config template: the subject's own, or that of `--config`. */
  templateFile: string;
  /** As the row records them: the case's own and those set, with the limits, less those that the subject ignores. */
  params: Params;
  /** What was asked of the subject, which names the row. */
  job: Job;
  pipeline: Pipeline;
  load: Load;
  cpuLimit: number | undefined;
  memoryLimitBytes: number | undefined;
  /** Makes this a search for the sustainable rate, which takes several executions. */
  findRate?: FindRate | undefined;
  /** Workers for each helper. By default, the harness's CPUs are divided among the helpers. */
  workers?: number | undefined;
  /** The user's own lines, for the events' text. */
  sample?: string[] | undefined;
  criPrefix?: string | undefined;
  /** In place of the template. */
  fixedConfig?: FixedConfig | undefined;
  /** Of a user's config. */
  sandbox?: Sandbox | undefined;
  stateDirs?: StateDirs | undefined;
  /** Hides a user's secrets in the subject's log and the receiver's examples, before anything else reads them. */
  hide?: Hide | undefined;
  /** Replaces some of the usual waits. */
  waits?: Partial<Waits> | undefined;
  profile: Profile;
  warmupMs: number;
  windowMs: number;
  seed: number;
  /** Which of the row's repeats this is, from 0. */
  round: number;
}

/** The steps with which a performance case that has a disk buffer ends. */
export const BUFFER_PROOF = ["sink-down", "kill", "sink-up"] as const;

/** Without output there is nothing to verify, and datagrams are lost while the subject is down. */
export function needsBufferProof(caseType: Case["type"], job: Job): boolean {
  if (caseType !== "performance" || !job.features.includes("disk-buffer")) return false;
  return sinkTraits(job.sink).transport !== "none" && sourceTraits(job.source).transport !== "datagrams";
}

/** Whether a subject's own template reaches this sink over TLS. */
export const usesTls = ({ subject, job }: Trial, sink: SinkKind) =>
  subject.tls.includes(sink) || job.features.includes("tls");

/** Names a trial's subject, with its release if the trials have several of it. */
export function subjectLabelIn(trials: Trial[]): (trial: Trial) => string {
  const isVaried = trials.some(
    ({ subject }) => subject.name === trials[0]?.subject.name && subject.version !== trials[0].subject.version,
  );
  return ({ subject, variant }) => subjectLabel(subject.name, variant) + (isVaried ? ` ${subject.version}` : "");
}
