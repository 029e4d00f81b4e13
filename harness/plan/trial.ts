import type { PayloadSpec } from "../../containers/events/payload.ts";
import type { Transform } from "../../containers/events/transforms.ts";
import type { SinkKind, SourceKind } from "../../containers/protocols/registry.ts";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import type { Feature } from "../catalog/features.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import type { Params, Profile } from "../results/schema.ts";
import type { Sandbox } from "../runtime/runtime.ts";
import type { Waits } from "../waits.ts";

/** What a case asks of a subject, for one set of parameters. */
export interface Job {
  source: SourceKind;
  sink: SinkKind;
  transform: Transform | null;
  features: Feature[];
}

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

/** A user's own config, and what is known of its input. */
export interface OwnConfig {
  path: string;
  text: string;
  env: Record<string, string>;
  /** The log groups that it may name. */
  groups: string[];
  sandbox: Sandbox;
  /** Of an input that listens: its port, or else those that it may be, likeliest first. */
  port?: number | undefined;
  likelyPorts: number[];
  /** Of an input that tails: the name of a lane's file, with `*` for the lane. */
  fileName?: string | undefined;
  allows?: PayloadSpec["allows"];
}

export type Hide = (text: string) => string;

/** One execution of one case, subject and parameter set. */
export interface Trial {
  case: Case;
  subject: Subject;
  /** That of the program that runs, once it is known. */
  programVersion?: string | null | undefined;
  variant: string;
  /** The config template: the subject's own, or that of `--config`. */
  templateFile: string;
  /** As the row records them: the case's own and those set, with the limits, less those that the subject ignores. */
  params: Params;
  job: Job;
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
  /** For `check`: a config that is used as it is, in place of the template. */
  own?: OwnConfig | undefined;
  /** Events that the subject drops are lost, even where the sink's protocol allows that. */
  forbidsDrops?: boolean | undefined;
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

/** False for a job in which the subject discards its input. */
export const hasOutput = ({ sink }: Job) => sinkTraits(sink).transport !== "none";

/** The steps with which a performance case that has a disk buffer ends. */
export const BUFFER_PROOF = ["sink-down", "kill", "sink-up"] as const;

/** Without output there is nothing to verify, and datagrams are lost while the subject is down. */
export function needsBufferProof(caseType: Case["type"], job: Job): boolean {
  if (caseType !== "performance" || !job.features.includes("disk-buffer")) return false;
  return hasOutput(job) && sourceTraits(job.source).transport !== "datagrams";
}
