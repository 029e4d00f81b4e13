import { sum } from "simple-statistics";
import type { LaneSent } from "../../containers/events/ledger.ts";
import { Owed } from "../../containers/events/owed.ts";
import { makePayload, type PayloadSpec } from "../../containers/events/payload.ts";
import type { GeneratorCalls, GeneratorSpec } from "../../containers/generator/control.ts";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { OutputSpec, Progress, ReceiverCalls, ReceiverNews, Trust } from "../../containers/receiver/control.ts";
import { FILE_PARAMETERS } from "../catalog/parameters.ts";
import { RunError } from "../errors.ts";
import { payloadOf } from "../plan/payload.ts";
import { hasOutput, routesTo, serverOf, writesFiles } from "../plan/pipeline.ts";
import type { Workers } from "../plan/placement.ts";
import { settingsOf } from "../plan/settings.ts";
import { type Trial, usesTls } from "../plan/trial.ts";
import { render } from "../render/render.ts";
import type { Wiring } from "../render/wiring.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import { CA_FILE, KEYS_FILE, type RunningServer, stateDirsOf, type TrialEnvironment } from "../runtime/runtime.ts";
import { CA_VARIABLES } from "../runtime/variables.ts";
import type { Waits } from "../waits.ts";
import { findPort } from "./find-port.ts";
import { HelperLink } from "./helper-link.ts";
import { ReceiverLink } from "./receiver-link.ts";
import { type PlacedServer, placeServer, startServer } from "./server.ts";
import { credentialsFile, type Surroundings } from "./surroundings.ts";
import { waitsFor } from "./waits.ts";
import type { Watchdog } from "./watchdog.ts";
import type { WatchedSubject } from "./watched-subject.ts";

const FIRST_SOURCE_PORT = 9000;
const HTTPS_PORT = 443;

const NO_PROGRESS: Progress = {
  probed: false,
  probedLanes: 0,
  reloaded: false,
  accounted: 0,
  probes: 0,
  undeliverable: 0,
  frontiers: [],
  idleMs: Number.POSITIVE_INFINITY,
};

/** The four parts of a trial, started and wired together. */
export interface RunningTrial {
  generator: HelperLink<GeneratorCalls>;
  receiver: HelperLink<ReceiverCalls, ReceiverNews>;
  subject: WatchedSubject;
  server?: RunningServer | undefined;
  watchdog: Watchdog;
  wiring: Wiring;
  /** Writes the config that a reload should load. */
  changeConfig(): Promise<void>;
  changeKeys(): Promise<void>;
  changeTrust(trust: Trust): Promise<void>;
  /** The folders of the subject's own files. Empty outside a sandbox. */
  stateDirs: string[];
  /** How many events the outputs are owed in all, once the lanes have sent these. */
  owedOf(lanes: LaneSent[]): number;
  workers: Workers;
  /** On two hosts, a generator that writes files is on the subject's. */
  isGeneratorApart: boolean;
  /** The receiver's latest report. */
  progress: Progress;
  /** They grow once the probe has shown how long the subject holds an event. */
  waits: Waits;
}

function outputSpecsOf(
  trial: Trial,
  { awsHosts, sink: named }: Surroundings,
  { isolated }: TrialEnvironment,
  placed: PlacedServer | undefined,
): OutputSpec[] {
  const { pipeline, subject } = trial;
  if (awsHosts && !isolated && !named) {
    throw new RunError(
      `This config of ${subject.name} dials AWS's own host name, or names no endpoint, so it may start only on the internal Docker ` +
        `network, where ${awsHosts[0]} leads to the mock. Use --runtime docker, with an image or a static program, or give it {{ sink.url }}.`,
    );
  }
  return pipeline.outputs.map((output, index) => {
    const { listener, forbidsDrops: _judgedLater, ...rules } = output;
    const { sink } = output;
    const own =
      awsHosts && index === 0
        ? { port: HTTPS_PORT, tls: true, hosts: awsHosts }
        : { port: 0, tls: usesTls(trial, sink), hosts: [] };
    const usual = named ? { ...own, address: named.address, hosts: [...own.hosts, named.name] } : own;
    const server = placed && sinkTraits(sink).server && { direct: placed.direct, relayed: placed.relayed };
    const [routes, settings] = [routesTo(pipeline, output), settingsOf(sink, trial.params)];
    return { ...rules, ...(listener ?? usual), routes, settings, server };
  });
}

function generatorSpecOf(trial: Trial, running: RunningTrial, host: string, payload: PayloadSpec): GeneratorSpec {
  const { pipeline, params, load } = trial;
  const { wiring } = running;
  return {
    inputs: pipeline.inputs.map(({ name, source, lanes, dir = wiring.dirs.inputDir, files, path, tag, lineForm }) => ({
      kind: source,
      lanes,
      host,
      port: wiring.source.ports[name] as number,
      dir,
      path,
      tag,
      lineForm,
      files: { ...Object.fromEntries(FILE_PARAMETERS.map((key) => [key, params[key]])), ...files },
      contentType: trial.subject.httpContentType,
    })),
    payload,
    rate: load.rate,
    tickMs: running.waits.tickMs,
    backlog: hasOutput(pipeline) ? load.backlog : "off",
    workers: running.workers.generator,
  };
}

/** An output of a tuned template that was left without an address finds the mock, if it reads these. */
function redirects({ variant }: Trial, [first]: OutputSpec[], { sink }: Wiring): Record<string, string> {
  if (variant === DEFAULT_VARIANT || !first || !sinkTraits(first.sink).destination?.hosts.length) return {};
  return { AWS_ENDPOINT_URL: `${first.tls ? "https" : "http"}://${sink.host}:${sink.ports[first.name]}` };
}

function followProgress(running: RunningTrial, { load }: Trial): void {
  running.receiver.channel.answer({
    progress: (news) => {
      const wasBusy = running.progress.idleMs === 0;
      running.progress = news;
      // At a fixed rate the generator asks only whether the sink is busy, and waking it costs more than its events do.
      if (load.rate !== "max" && wasBusy === (news.idleMs === 0)) return;
      running.generator.channel.tell("feedback", { frontiers: news.frontiers, idleMs: news.idleMs });
    },
  });
}

export async function startTrial(
  trial: Trial,
  surroundings: Surroundings,
  environment: TrialEnvironment,
  subject: WatchedSubject,
  watchdog: Watchdog,
  workers: Workers,
): Promise<RunningTrial> {
  const { inputs } = trial.pipeline;
  const { sandbox, services, nameServer } = surroundings;
  const payload = payloadOf(trial, Date.now());
  const server = serverOf(trial.pipeline);
  const placed = server && (await placeServer(server, environment));
  const broker = sourceTraits(inputs[0].source).server && placed?.direct;
  const outputs = outputSpecsOf(trial, surroundings, environment, placed);
  const receiving = environment.startHelper("receiver");
  // In a sandbox, the generator joins the receiver's network.
  const sending = (sandbox ? receiving : Promise.resolve()).then(() => environment.startHelper("generator"));
  const helpers = await watchdog.guard(Promise.all([sending, receiving]));
  const generator = new HelperLink<GeneratorCalls>("generator", helpers[0], watchdog).essential();
  const receiver = new ReceiverLink(helpers[1], watchdog, trial.hide).essential();

  const waits = waitsFor(trial);
  const { ports, trust } = await receiver.call("configure", {
    host: environment.listenHost,
    inputs: inputs.map(({ source, lanes }) => ({ source, lanes })),
    outputs,
    services,
    nameServer,
    payload,
    serviceTimeMs: trial.load.serviceTimeMs,
    reportMs: waits.pollMs,
    workers: workers.receiver,
  });
  const byName = (named: { name: string }[], numbers: number[]) =>
    Object.fromEntries(named.map(({ name }, index) => [name, numbers[index] as number]));
  const sourcePorts = await Promise.all(
    inputs.map(({ port }, index) => port ?? broker?.port ?? environment.portFor(FIRST_SOURCE_PORT + index)),
  );
  const wiring: Wiring = {
    source: { host: broker?.host ?? environment.listenHost, ports: byName(inputs, sourcePorts) },
    sink: { host: surroundings.sink?.name ?? environment.receiverHost, ports: byName(outputs, ports) },
    dirs: environment.dirs,
  };
  const events = makePayload(payload);
  const owed = outputs.map(({ routes }) => new Owed(routes, events));
  const write = (files: Record<string, string>) => watchdog.guard(environment.writeConfig(files));
  const pemFiles = ({ ca, keys }: Trust) => ({ [CA_FILE]: ca, ...(trial.sandbox && { [KEYS_FILE]: keys }) });
  let keyChanges = 0;
  const running: RunningTrial = {
    generator,
    receiver,
    subject,
    watchdog,
    wiring,
    workers,
    waits,
    progress: NO_PROGRESS,
    isGeneratorApart: environment.link !== undefined && writesFiles(trial.pipeline),
    changeConfig: () => write(render(trial, wiring, { isReloaded: true }).files),
    changeKeys: () => write(credentialsFile(++keyChanges)),
    changeTrust: (next) => write(pemFiles(next)),
    stateDirs: sandbox ? stateDirsOf(sandbox, environment.dirs.dataDir) : [],
    owedOf: (lanes) => sum(owed.flatMap((each) => each.share(lanes).map(({ confirmed }) => confirmed))),
  };
  followProgress(running, trial);
  if (placed) {
    const index = outputs.findIndex((output) => output.server);
    const [port, host = environment.receiverHost] = [ports[index], outputs[index]?.address];
    const relay = port === undefined ? undefined : { host, port };
    running.server = await startServer(placed, relay, environment, running);
  }

  const { files, launch } = render(trial, wiring);
  await write({ ...files, ...surroundings.files, ...(trust && pemFiles(trust)) });
  const env = {
    ...redirects(trial, outputs, wiring),
    ...launch.env,
    ...(sandbox && trust && CA_VARIABLES),
    ...surroundings.env(environment.dirs.configDir),
  };
  const start = () => subject.start({ ...launch, env });
  const configure = () =>
    generator.call("configure", generatorSpecOf(trial, running, broker?.host ?? environment.subjectHost, payload));
  const unplaced = inputs.filter(({ port, likelyPorts }) => port === undefined && likelyPorts);
  if (inputs.some(({ filesComeFirst }) => filesComeFirst)) {
    // A config may look for new files only once a minute.
    await configure();
    await generator.call("createFiles");
    await start();
  } else if (unplaced.length > 0) {
    await start();
    for (const input of unplaced) wiring.source.ports[input.name] = await findPort(trial, input, running);
    await configure();
  } else await Promise.all([start(), configure()]);
  return running;
}
