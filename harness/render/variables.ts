import { posix } from "node:path";
import { DESTINATIONS, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import { transformTraits } from "../../containers/transforms/registry.ts";
import { LOAD_DEFAULTS } from "../catalog/parameters.ts";
import type { Input, Output } from "../plan/pipeline.ts";
import { limitsOf, settingsOf } from "../plan/settings.ts";
import { type Trial, usesTls } from "../plan/trial.ts";
import { CA_FILE } from "../runtime/runtime.ts";
import { setupsOf } from "../steps/index.ts";
import { addressOf, type Wiring } from "./wiring.ts";

const DISK_BUFFER_BYTES = 2 ** 30;
/** It fits the small disk, and is more than the least that Vector takes. */
const SMALL_BUFFER_BYTES = 260 * 2 ** 20;
/** A template may name these whatever its transform is. */
const UNSET = { errorSink: null, mask: null, multiline: null, field: null };

function sourceOf({ name, source }: Input, wiring: Wiring): object {
  const { path = null, glob, variables } = sourceTraits(source);
  const address = addressOf(wiring, "source", name);
  return {
    name,
    kind: source,
    ...address,
    path,
    glob: glob ? posix.join(wiring.dirs.inputDir, glob) : null,
    ...variables,
  };
}

function sinkOf({ name, sink }: Output, trial: Trial, wiring: Wiring): object {
  const { params } = trial;
  // A sink of no destination has the first one's variables, so that one template serves it and that destination alike.
  const { endpoint = null, path = null, destination = DESTINATIONS[0] } = sinkTraits(sink);
  const limits = limitsOf(sink, params);
  const address = addressOf(wiring, "sink", name);
  const tls = usesTls(trial, sink);
  return {
    name,
    kind: sink,
    ...address,
    url: `${tls ? "https" : "http"}://${address.host}:${address.port}`,
    path,
    caFile: tls ? posix.join(wiring.dirs.configDir, CA_FILE) : null,
    endpoint,
    ...(limits && { limits }),
    ...destination?.variables,
    ...settingsOf(sink, params),
  };
}

/** All that a subject's templates get. */
export function variablesOf(trial: Trial, wiring: Wiring, configName: string, isReloaded: boolean): object {
  const { dirs } = wiring;
  const { job, pipeline } = trial;
  const { variables, reload, outputs: split } = transformTraits(pipeline.transform);
  const [source, ...extraSources] = pipeline.inputs.map((input) => sourceOf(input, wiring));
  const [sink, ...otherSinks] = pipeline.outputs.map((output) => sinkOf(output, trial, wiring));
  const isDiskSmall = setupsOf(trial.case.timeline).includes("small-disk");
  const firstValues = Object.entries(trial.case.params).map(([name, [first]]) => [name, first]);
  return {
    ...UNSET,
    ...(isReloaded ? reload?.variables : variables),
    source,
    sink,
    extraSources,
    extraSinks: split ? [] : otherSinks,
    ...Object.fromEntries(split?.slice(1).map((name, index) => [`${name}Sink`, otherSinks[index]]) ?? []),
    params: { ...LOAD_DEFAULTS, ...Object.fromEntries(firstValues), ...trial.params },
    transform: pipeline.transform,
    features: job.features,
    diskBuffer: job.features.includes("disk-buffer")
      ? { bytes: isDiskSmall ? SMALL_BUFFER_BYTES : DISK_BUFFER_BYTES }
      : null,
    memoryLimitBytes: trial.memoryLimitBytes ?? trial.case.memoryLimit ?? null,
    version: trial.subject.version,
    programVersion: trial.programVersion ?? trial.subject.version,
    configFile: posix.join(dirs.configDir, configName),
    ...dirs,
  };
}
