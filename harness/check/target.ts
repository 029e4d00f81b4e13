import { dirname } from "node:path";
import { awsHostsIn } from "../../containers/protocols/aws/hosts.ts";
import {
  DESTINATIONS,
  ENDPOINTS,
  SINKS,
  type SinkKind,
  sinkOfEndpoint,
  sinkTraits,
  sourceTraits,
} from "../../containers/protocols/registry.ts";
import { type Catalog, findSubject } from "../catalog/catalog.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { UsageError } from "../errors.ts";
import type { Input, Output } from "../plan/pipeline.ts";
import { whyUnsupported } from "../plan/support.ts";
import type { FixedConfig, Hide } from "../plan/trial.ts";
import type { Sandbox } from "../runtime/runtime.ts";
import { foldersIn, readConfig } from "./config-files.ts";
import { detectInput, detectSubject, type parseSource } from "./detect.ts";
import type { Scope } from "./planner.ts";
import { Secrets } from "./secrets.ts";

/** A user's config, and what is known of its pipeline. */
export interface UserConfig extends FixedConfig {
  sandbox: Sandbox;
  input: Partial<Input>;
  output: Partial<Output>;
  /** It changes the text of events on purpose. */
  changesEvents?: boolean;
}

/** What is checked: a subject with its own template, or with a user's config. */
export interface Target {
  subject: Subject;
  userConfig: UserConfig | undefined;
  scope: Scope;
  /** The files that a config tails. */
  pattern?: string | undefined;
  /** For `Trial.hide`: hides the user's values in what the shipper and the receiver say. */
  hideInOutput: Hide;
  /** For Weir's own sentences. What they quote of a trial has been through `hideInOutput` already. */
  hide: Hide;
}

export interface Named {
  config?: string | undefined;
  subject?: string | undefined;
  source?: ReturnType<typeof parseSource> | undefined;
  sink?: SinkKind | undefined;
  env: Record<string, string>;
}

const LANES = 2;

function hiding(files: Record<string, string>, env: Record<string, string>): Pick<Target, "hide" | "hideInOutput"> {
  const { hideInOutput, hideInReport } = new Secrets(files, env);
  return { hideInOutput, hide: hideInReport };
}

function templateTarget(subject: Subject, { source: typed, sink: named, env }: Named): Target {
  if (typed?.place !== undefined)
    throw new UsageError("--source takes a port or a path only with a config. A template is told its own.");
  const sources = typed ? [typed.source] : subject.supports.sources.filter((name) => sourceTraits(name).carriesText);
  const sinks = named
    ? [named]
    : [...ENDPOINTS.map(sinkOfEndpoint), ...SINKS].filter((name) => sinkTraits(name).transport !== "none");
  const jobs = sinks.flatMap((sink) => sources.map((source) => ({ source, sink, transform: null, features: [] })));
  const job = jobs.find((each) => whyUnsupported(subject, each) === null);
  if (!job)
    throw new UsageError(
      `${subject.name} cannot be checked so: ${(jobs[0] && whyUnsupported(subject, jobs[0])) ?? "it takes no text"}.`,
    );
  const scope = {
    source: job.source,
    sink: job.sink,
    isDurable: ["files", "broker"].includes(sourceTraits(job.source).transport),
    isJson: false,
    lanes: LANES,
  };
  return {
    subject: { ...subject, env: { ...subject.env, ...asLiterals(env) } },
    userConfig: undefined,
    scope,
    ...hiding({}, env),
  };
}

/** A subject's variables are templates, and the user's are not. */
function asLiterals(env: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(env).map(([name, value]) => [name, value.replaceAll("{", '{{ "{" }}')]));
}

export function targetOf(catalog: Catalog, named: Named): Target {
  const given = named.subject === undefined ? undefined : findSubject(catalog, named.subject);
  if (named.config === undefined) {
    if (given) return templateTarget(given, named);
    throw new UsageError("name a config to check, or a subject with --subject.");
  }
  if (named.sink) throw new UsageError("--sink is for a subject's own template. A config names its own.");
  const config = readConfig(named.config);
  const subject = given ?? detectSubject(config, catalog.subjects);
  const { env } = named;
  const { source, files, port, likelyPorts } = detectInput(config, subject, env, named.source);
  const mentioned = [config.allText, ...Object.values(env)].join("\n");
  const folders = [...foldersIn(mentioned), ...(subject.check?.folders ?? [])];
  const sandbox = {
    files: Object.keys(config.texts),
    folders,
    workingDir: dirname(config.path),
    inputDir: files?.dir,
    hosts: ["logs", "sts"].flatMap((service) => awsHostsIn(mentioned, service)),
  };
  const resources = DESTINATIONS.flatMap(({ resourcesIn }) => resourcesIn?.(config.allText, env) ?? []);
  const input = files ? { fileName: files.name, filesComeFirst: true } : { port, likelyPorts };
  return {
    subject,
    userConfig: {
      path: config.path,
      text: config.text,
      env,
      sandbox,
      input: { ...input, keepsLineStart: true },
      output: { hosts: sandbox.hosts, acceptsAnyName: { resources } },
    },
    scope: {
      source,
      // Until the calm run shows which endpoint it uses.
      sink: sinkOfEndpoint("put"),
      isDurable: files !== undefined || (subject.check?.diskBuffer?.test(config.allText) ?? false),
      isJson: false,
      lanes: files?.name?.includes("*") === false ? 1 : LANES,
    },
    pattern: files?.pattern,
    ...hiding(config.texts, env),
  };
}
