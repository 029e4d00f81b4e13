import type { LaneRoute } from "../../containers/events/owed.ts";
import type { InputSpec } from "../../containers/generator/control.ts";
import type { Server, SinkTraits, SourceKind, SourceTraits } from "../../containers/protocols/registry.ts";
import { type SinkKind, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { OutputSpec, ServiceSpec } from "../../containers/receiver/control.ts";
import { type Transform, transformTraits } from "../../containers/transforms/registry.ts";
import { MAIN } from "../catalog/case-keys.ts";
import type { Feature } from "../catalog/features.ts";

/** What a case asks of a subject, for one set of parameters. */
export interface Job {
  source: SourceKind;
  sink: SinkKind;
  transform: Transform | null;
  features: Feature[];
  /** Further inputs and outputs, by their names. */
  extraSources?: Record<string, SourceKind>;
  extraSinks?: Record<string, SinkKind>;
}

export interface Input extends Pick<InputSpec, "files" | "path" | "tag" | "lineForm"> {
  name: string;
  source: SourceKind;
  lanes: number;
  /** Of an input that listens. With neither, the harness chooses the port, and the template is told. */
  port?: number | undefined;
  /** The port is found once the subject has started. It is likeliest to be the first of these. */
  likelyPorts?: number[] | undefined;
  /** Of an input that tails. By default, the trial's own folder for input. */
  dir?: string | undefined;
  /** Its files are there before the subject starts, and the load waits until the subject has found each. */
  filesComeFirst?: boolean | undefined;
  /** A parser may expect a sample's lines to start as they do, so the marker goes at their end. */
  keepsLineStart?: boolean | undefined;
}

type OutputRules = "acceptsAnyName" | "takesOtherEvents" | "mayPack" | "keepsRecords" | "names" | "basePath";

export interface Output extends Pick<OutputSpec, OutputRules> {
  name: string;
  sink: SinkKind;
  /** Where the subject looks for it. By default the harness chooses that, and the template is told. */
  listener?: Pick<ServiceSpec, "address" | "port" | "tls" | "hosts"> | undefined;
  /** Events that the subject drops are lost, even where the sink's protocol allows that. */
  forbidsDrops?: boolean | undefined;
}

/** The events of an input that an output is owed, by their names. */
export interface Route extends Pick<LaneRoute, "only" | "lines" | "mayChange"> {
  input: string;
  output: string;
}

/** What a trial runs: where events go in, where they have to come out, and in what form. */
export interface Pipeline {
  inputs: [Input, ...Input[]];
  outputs: [Output, ...Output[]];
  routes: Route[];
  transform: Transform | null;
  services?: ServiceSpec[] | undefined;
  /** Each output has to meet each fault itself, and has to go on while another is down. */
  outputsStandAlone?: boolean | undefined;
}

/** Each input goes to each output, as far as the transform sends its events there. The inputs share the lanes. */
export function pipelineOf({ source, sink, transform, extraSources, extraSinks }: Job, lanes: number): Pipeline {
  const split = transformTraits(transform).outputs;
  const sources = Object.entries({ [MAIN]: source, ...extraSources });
  const sinks = split?.map((name) => [name, sink] as const) ?? Object.entries({ [MAIN]: sink, ...extraSinks });
  const inputs = sources.map(([name, kind], index) => ({
    name,
    source: kind,
    lanes: Math.max(1, Math.ceil((lanes - index) / sources.length)),
  }));
  // A broker would hand a dropped event out again, had the subject not committed past it.
  const keepsAll = sourceTraits(source).transport === "broker" && { forbidsDrops: true };
  const outputs = sinks.map(([name, kind]) => ({ name, sink: kind, ...keepsAll }));
  const routes = inputs.flatMap((input) =>
    outputs.map(({ name }) => ({ input: input.name, output: name, ...(split && { only: name }) })),
  );
  return { inputs, outputs, routes, transform } as Pipeline;
}

/** The output's routes, by lane. The inputs' lanes are numbered on from one to the next. */
export function routesTo({ inputs, routes }: Pipeline, output: Output): LaneRoute[] {
  let firstLane = 0;
  return inputs.flatMap(({ name, lanes }) => {
    const laneRange = { firstLane, lanes };
    firstLane += lanes;
    const toOutput = routes.filter((route) => route.input === name && route.output === output.name);
    return toOutput.map(({ only, lines, mayChange }) => ({ ...laneRange, only, lines, mayChange }));
  });
}

/** The input that each lane belongs to. */
export const inputsByLane = ({ inputs }: Pick<Pipeline, "inputs">): Input[] =>
  inputs.flatMap((input) => Array.from({ length: input.lanes }, () => input));

export const sourcesOf = ({ inputs }: Pipeline): SourceTraits[] => inputs.map(({ source }) => sourceTraits(source));

/** Of the output with this name, or of all. */
export function sinksOf({ outputs }: Pipeline, output?: string): SinkTraits[] {
  return outputs.flatMap(({ name, sink }) => (output === undefined || name === output ? sinkTraits(sink) : []));
}

/** The real server that the pipeline reads from or writes to, if any. */
export const serverOf = (pipeline: Pipeline): Server | undefined =>
  [...sourcesOf(pipeline), ...sinksOf(pipeline)].find(({ server }) => server)?.server;

export const writesFiles = (pipeline: Pipeline) => sourcesOf(pipeline).some(({ transport }) => transport === "files");

/** False if the subject discards its input. */
export const hasOutput = (pipeline: Pipeline) => sinksOf(pipeline).some(({ transport }) => transport !== "none");
