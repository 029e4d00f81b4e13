// Learns where a config sends the events of each input, in what form it takes them, and what it changes.
import type { LineForm } from "../../../containers/events/line-forms.ts";
import { ENDPOINTS, sinkOfEndpoint, sinkTraits } from "../../../containers/protocols/registry.ts";
import type { Route } from "../../plan/pipeline.ts";
import type { Trial } from "../../plan/trial.ts";
import type { FedInput } from "../layout/inputs.ts";
import type { ServedOutput } from "../layout/outputs.ts";
import { pipelineWith } from "../pipeline.ts";
import { type ConfigTarget, withConfig } from "../target.ts";
import { besideOthers, caseOfSchedule, configTrial, type Setup } from "../trials.ts";
import { routesIn, type SeenRoute } from "./routes.ts";
import { type Sending, SurveyError, type Watched, watch } from "./watch.ts";

export interface Surveyed {
  target: ConfigTarget;
  /** Routes on which several lines become one record. */
  joined: Route[];
  /** The shipper's log, if an input's events did not come out at first. */
  logFile?: string | null;
  /** How far the shipper got, if nothing came out at all. */
  silence: { reason: string; logFile: string | null } | undefined;
}

const LINE_FORMS: LineForm[] = ["text", "json", "dated", "syslog-5424", "syslog-3164"];
const WINDOW_MS = 1500;
const LEAST_LANE_RATE = 100;

function surveyTrial(target: ConfigTarget, inputs: FedInput[], setup: Setup): Trial {
  const { outputs, layout } = target.userConfig;
  const routes = inputs.flatMap((input) => outputs.map(({ name }) => ({ input: input.name, output: name })));
  const pipeline = pipelineWith(
    inputs.map((input) => ({ ...input, lanes: 1 })),
    outputs.map((output) => ({ ...output, keepsRecords: true })),
    { routes, services: layout.services },
  );
  // Each lane sends all of a sample.
  const rate = inputs.length * Math.max(LEAST_LANE_RATE, setup.sample?.lines.length ?? 0);
  const testCase = caseOfSchedule(target, { timeline: [], rate, lanes: 1 });
  return { ...configTrial(target, testCase, setup, () => pipeline), windowMs: WINDOW_MS };
}

/** Sends to these inputs alone. */
export async function watchInputs(
  target: ConfigTarget,
  inputs: FedInput[],
  setup: Setup,
  signal: AbortSignal,
  sending?: Sending,
) {
  const trial = surveyTrial(target, inputs, setup);
  const watched = await setup.turns.take(0, () => watch(trial, besideOthers(setup, signal), sending));
  return { trial, watched };
}

async function attemptWith(
  target: ConfigTarget,
  inputs: FedInput[],
  setup: Setup,
  signal: AbortSignal,
  sending?: Sending,
) {
  const { trial, watched } = await watchInputs(target, inputs, setup, signal, sending);
  return { inputs, watched, routes: routesIn(trial, watched) };
}

type Attempt = Awaited<ReturnType<typeof attemptWith>>;

/** An output that refuses all of an input's events, or some lines of a sample, must not look as if it got none. */
function refusalsOf({ inputs, routes, watched }: Attempt, { name: input }: FedInput, outputs: ServedOutput[]) {
  const lane = inputs.findIndex(({ name }) => name === input);
  return outputs.flatMap(({ name: output }, index) => {
    const rule = watched.reports[index]?.refusalByLane?.[lane];
    const isWhole = routes.some((route) => route.input === input && route.output === output && !route.lines);
    return rule && !isWhole ? { input, output, rule } : [];
  });
}

/** 0 if nothing of the input arrived, 1 if its lines were joined, and else 2. */
function rankOf({ routes }: Attempt, { name }: FedInput): number {
  const own = routes.filter(({ input }) => input === name);
  return own.length === 0 ? 0 : own.some(({ isJoined }) => isJoined) ? 1 : 2;
}

/** The other forms of line, side by side, and then the first again with a longer wait. */
async function retry(target: ConfigTarget, first: Attempt, setup: Setup, signal: AbortSignal): Promise<Attempt[]> {
  const { config } = target.userConfig.layout;
  const isRouted = ({ parts }: FedInput) => config.inputs.some(({ name, isRouted: is }) => is && parts.includes(name));
  const doubtful = first.inputs.filter((input) => isRouted(input) && rankOf(first, input) < 2);
  if (doubtful.length === 0) return [];
  const enough = new AbortController();
  const attempt = (inputs: FedInput[], over: AbortSignal, sending?: Sending) =>
    inputs.length === 0
      ? []
      : attemptWith(target, inputs, setup, over, sending).catch((error) => {
          signal.throwIfAborted();
          // A line in the wrong form may end a shipper.
          if (error instanceof SurveyError || over.aborted) return [];
          throw error;
        });
  const silent = doubtful.filter((input) => rankOf(first, input) === 0);
  const patient = Promise.resolve(attempt(silent, AbortSignal.any([signal, enough.signal]), { isPatient: true }));
  patient.catch(() => {});
  const inForm = (lineForm: LineForm) =>
    doubtful.filter((input) => input.lineForm !== lineForm).map((input) => ({ ...input, lineForm }));
  const others = (
    await Promise.all((setup.sample ? [] : LINE_FORMS).map((form) => attempt(inForm(form), signal)))
  ).flat();
  if (silent.every((input) => others.some((other) => rankOf(other, input) > 0))) enough.abort();
  return [await patient, others].flat();
}

/** An output that stores each event in several groups is one output for each. */
function split(output: ServedOutput, routes: SeenRoute[]): { outputs: ServedOutput[]; routes: SeenRoute[] } {
  const own = routes.filter((route) => route.output === output.name);
  if (!own.some(({ hasCopies }) => hasCopies)) return { outputs: [output], routes: own };
  const nameOf = (group: string) => `${output.name} (${group})`;
  const groups = [...new Set(own.flatMap((route) => route.groups))].sort();
  return {
    outputs: groups.map((group) => ({ ...output, name: nameOf(group), names: [[group]] })),
    routes: own.flatMap((route) => route.groups.map((group) => ({ ...route, output: nameOf(group) }))),
  };
}

/** With the API of its service that the shipper used. */
function asUsed(output: ServedOutput, index: number, all: Watched[]): ServedOutput {
  const endpoint = ENDPOINTS.find((name) => all.some(({ reports }) => reports[index]?.notes[`via-${name}`]));
  return endpoint && sinkTraits(output.sink).endpoint ? { ...output, sink: sinkOfEndpoint(endpoint) } : output;
}

/** Throws `SurveyError` if the shipper does not run on its config. */
export async function survey(target: ConfigTarget, setup: Setup, signal: AbortSignal): Promise<Surveyed> {
  const { inputs, outputs } = target.userConfig;
  if (inputs.length === 0 || outputs.length === 0)
    return { target: withConfig(target, { routes: [] }), joined: [], silence: undefined };
  const first = await attemptWith(target, inputs, setup, signal);
  const attempts = [first, ...(await retry(target, first, setup, signal))];
  const best = inputs.map((input) => {
    const attempt = attempts.reduce((a, b) => (rankOf(b, input) > rankOf(a, input) ? b : a));
    const taken = attempt.inputs.find(({ name }) => name === input.name) as FedInput;
    const port = input.likelyPorts ? first.watched.ports[input.name] : input.port;
    const routes = attempt.routes.filter((route) => route.input === input.name);
    return { input: { ...taken, port }, routes, refused: refusalsOf(attempt, input, outputs) };
  });
  const seen = best.flatMap(({ routes }) => routes);
  const all = attempts.map(({ watched }) => watched);
  const parts = outputs.map((output, index) => split(asUsed(output, index, all), seen));
  const routes = inputs.flatMap(({ name }) =>
    parts.flatMap((part) => part.routes.filter(({ input }) => input === name)),
  );
  const joined = routes.filter(({ isJoined }) => isJoined);
  const known = {
    inputs: best.map(({ input }) => input),
    refused: best.flatMap(({ refused }) => refused),
    outputs: parts
      .flatMap((part) => part.outputs)
      .map((output) => ({ ...output, mayPack: joined.some((route) => route.output === output.name) })),
    routes: routes.map(({ input, output, lines, mayChange, isJoined }) => ({
      input,
      output,
      lines,
      mayChange: isJoined || mayChange,
    })),
  };
  const { silence, logFile } = first.watched;
  return {
    target: withConfig(target, known),
    joined,
    logFile,
    silence: seen.length === 0 && silence ? { reason: silence, logFile } : undefined,
  };
}
