// What Weir knows of a user's config, whichever shipper it is for.
import type { LineForm } from "../../containers/events/line-forms.ts";
import type { SinkKind, SourceKind } from "../../containers/protocols/registry.ts";
import type { Harm } from "../results/schema.ts";
import type { ConfigFiles, Texts } from "./files.ts";
import type { OutageModel } from "./limits.ts";
import type { Cure, Setting } from "./setting.ts";
import type { Variables } from "./variables.ts";

/** An input or an output. */
export interface Part {
  name: string;
  /** The shipper's own name for its plugin. */
  kind: string;
  /** What its owner knows it by: a path, a tag, a log group. Never a secret. */
  label?: string | undefined;
  /** It is for metrics or traces, so it is only listed. */
  hasNoLogs?: boolean | undefined;
  /** Why Weir cannot feed or serve it, if there is more to say than its kind. */
  whyUnchecked?: string | undefined;
}

/** One way in which an input takes logs: one of its patterns, protocols or tags. */
export interface Feed {
  /** `file` for any that tails. Its pattern decides whether those are containers' files. */
  source: SourceKind;
  /** Tells it from the input's other feeds. */
  variant?: string | undefined;
  host?: string | undefined;
  port?: number | undefined;
  /** Where the port is known only once the shipper has started. */
  likelyPorts?: number[] | undefined;
  path?: string | undefined;
  tag?: string | undefined;
  glob?: string | undefined;
  excludes?: string[] | undefined;
  logFormat?: "cri" | "docker" | undefined;
  /** The form to try first. */
  lineForm?: LineForm | undefined;
}

export interface ConfigInput extends Part {
  /** Empty if Weir cannot feed it. */
  feeds: Feed[];
  /** False if the config itself shows that no output takes its events. */
  isRouted: boolean;
  /** What it has taken is in a buffer on disk. */
  hasDiskBuffer: boolean;
}

export interface Endpoint {
  sink: SinkKind;
  /** Empty for the usual host names of an AWS service. */
  urls: string[];
  /** As in `OutputSpec`. */
  names?: string[][] | undefined;
  basePath?: string | undefined;
  /** Resources that have to be there from the start. */
  resources?: string[] | undefined;
}

export interface ConfigOutput extends Part {
  /** Undefined if Weir has no mock of it. */
  endpoint?: Endpoint | undefined;
  /** Of an output that holds events for long: its setting, and the value that the config has. Weir's copy shortens it. */
  slowTimer?: string | undefined;
}

/** A failure, as far as that decides what may cure it. */
export interface Symptom {
  /** Its steps and its kinds of awkward event. */
  triggers: string[];
  harm: Harm[];
  /** The names of those that it harmed. */
  inputs: string[];
  outputs: string[];
  /** An output that stopped the others while it was down. */
  blocker?: string | undefined;
  /** A folder that outlives the shipper, for state. Undefined in a pod that has none. */
  stateFolder: string | undefined;
}

export interface Config {
  inputs: ConfigInput[];
  outputs: ConfigOutput[];
  /** What Weir's copy leaves out or adds, in sentences. */
  notes: string[];
  /** Where it keeps positions and buffers. A relative path starts at the working folder. */
  stateFolders: string[];
  /** Whether SIGHUP makes the shipper load it again. */
  reloads: boolean;
  /** The plugins that a build needs, as `kind.name`. */
  plugins?: string[];
  /** The image that it needs, if the subject's own lacks one of its plugins. */
  image?: string | undefined;
  /**
   * The files that differ in Weir's copy, and its main file. The copy has no input that Weir cannot feed. Each output of
   * `standIns` posts to its URL instead. `version` is that of the program, once that is known.
   */
  copy(standIns: Map<string, string>, version?: string | null): { main: string; texts: Texts };
  /** Undefined if Weir does not know the shipper's limits. */
  outage?: OutageModel;
  /** Those that the config lacks, the mildest first. */
  curesFor?(symptom: Symptom): Cure[];
  /** The user's files with one setting changed, and all else as it was. Throws `CannotPatch`. */
  change?(setting: Setting): Texts;
}

/** The setting stands where no small edit can change it, as behind a YAML alias. */
export class CannotPatch extends Error {}

export interface Reading {
  /** As the shipper's command names them. */
  mains: [string, ...string[]];
  files: ConfigFiles;
  variables: Variables;
}

export interface Format {
  read(reading: Reading): Config;
  /** The names that its main file usually has, and where its image expects that. */
  mainNames: RegExp;
  usualFolder: string;
  /** It reads all files of a folder as one config. */
  mergesFiles?: boolean;
  /** Matches the name of an image of this shipper. */
  images: RegExp;
  /** Finds a plugin's name in the log of a program that lacks it. */
  missingPlugin: RegExp;
  /** The image that has the plugin, if the subject's own may not. */
  imageWith?(plugin: string): string | undefined;
  /** What a stand-in posts. */
  standInSink: SinkKind;
}

/** An output's timer above this is shortened, as a fault has to meet requests. */
export const SLOW_TIMER_SECONDS = 15;
export const SHORT_TIMER_SECONDS = 5;

export const NO_TLS_INPUT = "Weir's generator has no TLS";
export const NO_BROKER = "Weir feeds a topic only for a subject's own template";

export const leftOutNote = (what: string, why: "metadata" | "sampling") =>
  `Weir's copy leaves out ${what}, which ${why === "metadata" ? "asks for instance metadata" : "drops events by their rate or by chance"}.`;
