// Works out, from a config alone, what has to stand around it in a trial.
import { resolve } from "node:path";
import type { ServiceSpec } from "../../../containers/receiver/control.ts";
import type { Deployment } from "../../deployment/deployment.ts";
import { UsageError } from "../../errors.ts";
import { type Config, SHORT_TIMER_SECONDS } from "../../formats/config.ts";
import { ConfigFiles, type Texts } from "../../formats/files.ts";
import { readMentionedFiles, withoutComments } from "../../formats/mentioned.ts";
import { formatOf } from "../../formats/registry.ts";
import { Variables } from "../../formats/variables.ts";
import type { FixedConfig, StateDirs } from "../../plan/trial.ts";
import type { Sandbox } from "../../runtime/runtime.ts";
import { Addresses } from "./addresses.ts";
import { type FedInput, feedInputs } from "./inputs.ts";
import { type ServedOutput, serveOutputs } from "./outputs.ts";
import { sandboxFor } from "./sandbox.ts";
import { servicesFor } from "./services.ts";
import { type TypedSource, withTypedSource } from "./source-flag.ts";

export interface LayoutRequest {
  deployment: Deployment;
  /** The user's own variables. */
  env: Record<string, string>;
  source: TypedSource | undefined;
  /** Of the program, once that is known. */
  version?: string | null;
}

export interface Layout {
  config: Config;
  files: ConfigFiles;
  variables: Variables;
  inputs: FedInput[];
  outputs: ServedOutput[];
  /** Why, by the names that the config has for them. */
  unfed: Map<string, string>;
  unserved: Map<string, string>;
  services: ServiceSpec[];
  /** Absolute. */
  stateFolders: string[];
  /** Weir's copy of the config. */
  fixed: FixedConfig;
  sandbox: Sandbox;
  stateDirs: StateDirs;
  /** How that copy differs, and what Weir made up. */
  notes: string[];
}

const MOST_PARTS = 64;
/** These would reach the programs that start the sandbox, which run outside it. */
const LOADER_VARIABLE = /^(LD_|GCONV_|GLIBC_|LOCPATH$|PATH$|NODE_OPTIONS$)/;
/** Shippers read these with no word of it in a config. */
const IMPLICIT_VARIABLE = /^(AWS_(DEFAULT_)?REGION|GOMEMLIMIT|GOMAXPROCS|GOGC|TZ)$/;

export function readConfig({ deployment, env }: LayoutRequest, changed: Texts = {}, madeUp = {}) {
  const { subject, store, mains, pod } = deployment;
  const [files, variables] = [new ConfigFiles(store, changed), new Variables({ ...pod?.env, ...env })];
  Object.assign(variables.madeUp, madeUp);
  return { files, variables, config: formatOf(subject).read({ mains, files, variables }) };
}

function refuseTooMany({ title }: Deployment, { inputs, outputs }: Config): void {
  const counts = {
    inputs: inputs.reduce((sum, { feeds }) => sum + Math.max(1, feeds.length), 0),
    outputs: outputs.length,
  };
  for (const [what, count] of Object.entries(counts)) {
    if (count > MOST_PARTS) throw new UsageError(`${title}: it has ${count} ${what}, and the limit is ${MOST_PARTS}.`);
  }
}

/** The sandbox has no other addresses than loopback, and an input on all of those would take its port from an output. */
function rewriter(replaced: Map<string, string>, sharedPorts: number[]): (text: string) => string {
  const everywhere = new RegExp(String.raw`(?<![\w.}\])])(?:0\.0\.0\.0|\[::\])?:(${sharedPorts.join("|")})\b`, "g");
  return (text) => {
    const local = text.replace(/(?<![\w.])\d+(?:\.\d+){3}(?![\w.])/g, (address) => replaced.get(address) ?? address);
    return sharedPorts.length > 0 ? local.replace(everywhere, "127.0.0.1:$1") : local;
  };
}

const mapValues = (texts: Texts, change: (text: string) => string) =>
  Object.fromEntries(Object.entries(texts).map(([key, text]) => [key, change(text)]));

function notesOf({ config, files, variables }: ReturnType<typeof readConfig>): string[] {
  const madeUp = Object.entries(variables.madeUp).map(([name, value]) => `${name}=${value}`);
  const shortened = config.outputs.filter(({ slowTimer, endpoint }) => slowTimer && endpoint);
  return [
    ...config.notes,
    ...shortened.map(
      ({ name, slowTimer }) =>
        `In Weir's copy, ${name} sends every ${SHORT_TIMER_SECONDS} s, in place of its ${slowTimer}.`,
    ),
    ...files.supplied.map(
      (path) => `Weir supplied a stand-in for ${path}, which the official image has. --file gives yours.`,
    ),
    ...(madeUp.length > 0
      ? [`Weir made up the variables that had no value: ${madeUp.join(", ")}. --env gives yours.`]
      : []),
  ];
}

/** `changed` takes the place of the user's files, and `madeUp` has the values that an earlier layout chose. */
export function layOut(request: LayoutRequest, changed?: Texts, madeUp?: Record<string, string>): Layout {
  const { deployment, source } = request;
  const { mains, workingDir, subject } = deployment;
  const reading = readConfig(request, changed, madeUp);
  const { files, variables } = reading;
  refuseTooMany(deployment, reading.config);
  const config = source
    ? { ...reading.config, inputs: withTypedSource(reading.config.inputs, source) }
    : reading.config;
  const { fed, unfed, foreignAddresses } = feedInputs(config.inputs, workingDir, deployment.pod);
  readMentionedFiles({ mains, files, variables }, (path) =>
    fed.some(({ glob }) => glob && resolve(workingDir, glob) === path),
  );
  const written = Object.values(files.texts).map(withoutComments).join("\n");
  const isUsed = (name: string) =>
    !LOADER_VARIABLE.test(name) && (IMPLICIT_VARIABLE.test(name) || written.includes(name));
  const env = Object.fromEntries(Object.entries(variables.all).filter(([name]) => name in request.env || isUsed(name)));
  const mentioned = [
    written.replace(/\$\{(?:env:)?(\w+)\}/g, (all, name) => env[name] ?? all),
    ...Object.values(env),
  ].join("\n");

  const addresses = new Addresses();
  for (const address of foreignAddresses) addresses.replaced.set(address, "127.0.0.1");
  const { served, unserved } = serveOutputs(config.outputs, mentioned, addresses, formatOf(subject).standInSink);
  const services = servicesFor(mentioned, addresses);
  const standIns = served.filter(({ isStandIn }) => isStandIn);
  const copy = config.copy(
    new Map(standIns.map(({ name, listener }) => [name, `http://${listener.address}:${listener.port}`])),
    request.version,
  );
  const sharedPorts = fed.flatMap(({ port = 0 }) =>
    served.some(({ listener }) => listener.port === port) ? port : [],
  );
  const rewrite = rewriter(addresses.replaced, sharedPorts);
  const texts = mapValues({ ...files.texts, ...copy.texts }, rewrite);
  const stateFolders = config.stateFolders.map((folder) => resolve(workingDir, folder));
  return {
    ...{ config, files, variables, unfed, unserved, stateFolders },
    inputs: fed,
    outputs: served,
    services: services.specs,
    fixed: { path: copy.main, text: texts[copy.main] as string, env: { ...mapValues(env, rewrite), ...services.env } },
    ...sandboxFor(deployment, {
      files: { ...services.files, ...texts },
      keyFiles: services.keyFiles,
      inputDirs: fed.flatMap(({ dir }) => dir ?? []),
      hosts: addresses.hosts,
      stateFolders,
      mentioned,
    }),
    notes: notesOf(reading),
  };
}
