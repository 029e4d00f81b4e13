import {
  ENDPOINTS,
  SINKS,
  type SinkKind,
  sinkOfEndpoint,
  sinkTraits,
  sourceTraits,
} from "../../containers/protocols/registry.ts";
import { type Catalog, findSubject } from "../catalog/catalog.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import type { Hints } from "../deployment/deployment.ts";
import { readDeployment } from "../deployment/read.ts";
import { UsageError } from "../errors.ts";
import type { Route } from "../plan/pipeline.ts";
import { whyUnsupported } from "../plan/support.ts";
import type { Hide } from "../plan/trial.ts";
import type { FedInput } from "./layout/inputs.ts";
import { type Layout, type LayoutRequest, layOut } from "./layout/layout.ts";
import type { ServedOutput } from "./layout/outputs.ts";
import type { TypedSource } from "./layout/source-flag.ts";
import { needlessForConfig, needlessForTemplate } from "./needless-steps.ts";
import type { Scope, Way } from "./planner.ts";
import { Secrets } from "./secrets.ts";

/** A user's config, and what is known of its pipeline. */
export interface UserConfig {
  request: LayoutRequest;
  layout: Layout;
  /** At first those of the layout, with a route from each input to each output. Then, what the survey showed. */
  inputs: FedInput[];
  outputs: ServedOutput[];
  routes: Route[];
  /** Routes that lack events, or are missing, because their output refused those with no fault. */
  refused?: { input: string; output: string; rule: string }[];
}

/** What is checked: a subject with its own template, or with a user's config. */
export interface Target {
  subject: Subject;
  userConfig: UserConfig | undefined;
  scope: Scope;
  /** For `Trial.hide`: hides the user's values in what the shipper and the receiver say. */
  hideInOutput: Hide;
  /** For Weir's own sentences. What they quote of a trial has been through `hideInOutput` already. */
  hide: Hide;
}

export type ConfigTarget = Target & { userConfig: UserConfig };

export interface Named extends Partial<Pick<Hints, "workload" | "files">> {
  config?: string | undefined;
  subject?: string | undefined;
  source?: TypedSource | undefined;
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
  const isDurable = ["files", "broker"].includes(sourceTraits(job.source).transport);
  const scope: Scope = {
    ways: [{ source: job.source, sink: job.sink, isDurable }],
    lanes: LANES,
    needless: needlessForTemplate(subject, job),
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

export function wayOf({ source, isDurable, lineForm, files }: FedInput, { sink }: Pick<ServedOutput, "sink">): Way {
  return { source, sink, isDurable, isJson: lineForm === "json" || files?.logFormat === "docker" };
}

/** The routes to outputs that Weir checks, each with its two ends. */
export function checkedRoutes({ inputs, outputs, routes }: UserConfig) {
  return routes.flatMap((route) => {
    const input = inputs.find(({ name }) => name === route.input);
    const output = outputs.find(({ name }) => name === route.output);
    return input && output && !output.isStandIn ? { route, input, output } : [];
  });
}

function scopeOf(userConfig: UserConfig): Scope {
  const routes = checkedRoutes(userConfig);
  // With no route, a case still has to name a source and a sink.
  const anyWay = { source: userConfig.inputs[0]?.source ?? "file", sink: sinkOfEndpoint("put"), isDurable: false };
  const [first = anyWay, ...others] = routes.map(({ input, output }) => wayOf(input, output));
  return {
    ways: [first, ...others],
    lanes: LANES,
    outputs: [...new Set(routes.map(({ output }) => output.name))],
    needless: needlessForConfig(userConfig.layout, routes),
    services: userConfig.layout.services.map(({ kind }) => kind),
  };
}

/** The target, with more known of its config. */
export function withConfig(target: ConfigTarget, known: Partial<UserConfig>): ConfigTarget {
  const userConfig = { ...target.userConfig, ...known };
  return { ...target, userConfig, scope: scopeOf(userConfig) };
}

export function targetOf(catalog: Catalog, named: Named): Target {
  const given = named.subject === undefined ? undefined : findSubject(catalog, named.subject);
  if (named.config === undefined) {
    if (given) return templateTarget(given, named);
    throw new UsageError("name a config to check, or a subject with --subject.");
  }
  if (named.sink) throw new UsageError("--sink is for a subject's own template. A config names its own.");
  const { env, source, workload, files = {} } = named;
  const deployment = readDeployment(named.config, { subjects: catalog.subjects, subject: given, workload, files });
  const request = { deployment, env, source };
  const layout = layOut(request);
  const { inputs, outputs, config, variables } = layout;
  const lacking = (["inputs", "outputs"] as const).find((role) => config[role].every(({ hasNoLogs }) => hasNoLogs));
  if (lacking === "inputs" || (lacking && inputs.length === 0))
    throw new UsageError(`${deployment.title}: it has no ${lacking} for logs, so there is nothing to check.`);
  const routes = inputs.flatMap((input) => outputs.map((output) => ({ input: input.name, output: output.name })));
  const userConfig = { request, layout, inputs, outputs, routes };
  return {
    subject: deployment.subject,
    userConfig,
    scope: scopeOf(userConfig),
    ...hiding(layout.files.texts, variables.given),
  };
}
