import type { FileSettings, GeneratorCalls } from "../../containers/generator/control.ts";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Progress, ReceiverCalls, ReceiverNews } from "../../containers/receiver/control.ts";
import { FILE_PARAMETERS } from "../catalog/parameters.ts";
import { RunError } from "../errors.ts";
import { payloadOf } from "../plan/payload.ts";
import type { Workers } from "../plan/placement.ts";
import { hasOutput, type Trial } from "../plan/trial.ts";
import { AWS_HOST, needsAwsHost } from "../render/reach.ts";
import { render } from "../render/render.ts";
import { DESTINATION, type Wiring } from "../render/wiring.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import type { TrialEnvironment } from "../runtime/runtime.ts";
import { CA_FILE } from "../runtime/runtime.ts";
import { CA_VARIABLES } from "../runtime/variables.ts";
import type { Waits } from "../waits.ts";
import { findPort } from "./find-port.ts";
import { HelperLink } from "./helper-link.ts";
import { ReceiverLink } from "./receiver-link.ts";
import { waitsFor } from "./waits.ts";
import type { Watchdog } from "./watchdog.ts";
import type { WatchedSubject } from "./watched-subject.ts";

const SOURCE_PORT = 9000;
const HTTPS_PORT = 443;

/** The four parts of a trial, started and wired together. */
export interface RunningTrial {
  generator: HelperLink<GeneratorCalls>;
  receiver: HelperLink<ReceiverCalls, ReceiverNews>;
  subject: WatchedSubject;
  watchdog: Watchdog;
  wiring: Wiring;
  /** Writes the config that a reload should load. */
  changeConfig(): Promise<void>;
  workers: Workers;
  /** On two hosts, a generator that writes files is on the subject's. */
  isGeneratorApart: boolean;
  /** The receiver's latest report. */
  progress: Progress;
  /** They grow once the probe has shown how long the subject holds an event. */
  waits: Waits;
}

function fileSettingsOf({ params, own }: Trial): FileSettings {
  return { ...Object.fromEntries(FILE_PARAMETERS.map((name) => [name, params[name]])), name: own?.fileName };
}

export async function startTrial(
  trial: Trial,
  environment: TrialEnvironment,
  subject: WatchedSubject,
  watchdog: Watchdog,
  workers: Workers,
): Promise<RunningTrial> {
  const { job, load, own } = trial;
  const payload = payloadOf(trial, Date.now());
  const asAws = own !== undefined || needsAwsHost(trial);
  if (asAws && !own && !environment.isolated) {
    throw new RunError(
      `This config of ${trial.subject.name} dials AWS's own host name, or names no endpoint, so it may start only on the internal Docker ` +
        `network, where ${AWS_HOST} leads to the mock. Use --runtime docker, with an image or a static program, or give it {{ sink.url }}.`,
    );
  }
  const receiving = environment.startHelper("receiver");
  // In a sandbox, the generator joins the receiver's network.
  const sending = (own ? receiving : Promise.resolve()).then(() => environment.startHelper("generator"));
  const helpers = await watchdog.guard(Promise.all([sending, receiving]));
  const generator = new HelperLink<GeneratorCalls>("generator", helpers[0], watchdog).essential();
  const receiver = new ReceiverLink(helpers[1], watchdog, trial.hide).essential();

  const { pollMs, tickMs } = waitsFor(trial);
  const tls = asAws || trial.subject.tls.includes(job.sink);
  const {
    port: sinkPort,
    errorPort,
    ca,
  } = await receiver.call("configure", {
    source: job.source,
    sink: { kind: job.sink, host: environment.listenHost, port: asAws ? HTTPS_PORT : 0, tls },
    destination: DESTINATION,
    open: own && { hosts: own.sandbox.hosts, groups: own.groups },
    payload,
    serviceTimeMs: load.serviceTimeMs,
    reportMs: pollMs,
    workers: workers.receiver,
  });
  const sourcePort = own?.port ?? (await environment.portFor(SOURCE_PORT));
  const wiring = {
    source: { host: environment.listenHost, port: sourcePort },
    sink: { host: environment.receiverHost, port: sinkPort },
    errorPort,
    dirs: environment.dirs,
  };
  const progress = {
    probed: false,
    probedLanes: 0,
    reloaded: false,
    accounted: 0,
    probes: 0,
    unfit: 0,
    frontiers: [],
    idleMs: Number.POSITIVE_INFINITY,
  };
  const changeConfig = () => watchdog.guard(environment.writeConfig(render(trial, wiring, { isReloaded: true }).files));
  const isGeneratorApart = environment.link !== undefined && sourceTraits(job.source).transport === "files";
  const running: RunningTrial = {
    isGeneratorApart,
    generator,
    receiver,
    subject,
    watchdog,
    wiring,
    changeConfig,
    workers,
    progress,
    waits: waitsFor(trial),
  };
  receiver.channel.answer({
    progress: (news) => {
      const wasBusy = running.progress.idleMs === 0;
      running.progress = news;
      // At a fixed rate the generator asks only whether the sink is busy, and waking it costs more than its events do.
      if (load.rate !== "max" && wasBusy === (news.idleMs === 0)) return;
      generator.channel.tell("feedback", { frontiers: news.frontiers, idleMs: news.idleMs });
    },
  });

  const { files, launch } = render(trial, wiring);
  await watchdog.guard(environment.writeConfig({ ...files, ...(ca && { [CA_FILE]: ca }) }));
  const configure = () =>
    generator.call("configure", {
      source: {
        kind: job.source,
        host: environment.subjectHost,
        port: wiring.source.port,
        dir: environment.dirs.inputDir,
        files: fileSettingsOf(trial),
        contentType: trial.subject.httpContentType,
      },
      payload,
      lanes: load.lanes,
      rate: load.rate,
      tickMs,
      backlog: hasOutput(job) ? load.backlog : "off",
      workers: workers.generator,
    });
  // An output of a tuned template that was left without an endpoint finds the mock, if it reads this.
  const sinkUrl = `${tls ? "https" : "http"}://${wiring.sink.host}:${wiring.sink.port}`;
  const redirects = trial.variant !== DEFAULT_VARIANT && sinkTraits(job.sink).endpoint && { AWS_ENDPOINT_URL: sinkUrl };
  const start = () => subject.start({ ...launch, env: { ...redirects, ...launch.env, ...(own && CA_VARIABLES) } });
  if (!own) await Promise.all([start(), configure()]);
  else if (sourceTraits(job.source).transport === "files") {
    // The files come first, as a config may look for new ones only once a minute.
    await configure();
    await generator.call("resume");
    await start();
  } else {
    await start();
    wiring.source.port = own.port ?? (await findPort(trial, subject, watchdog, HTTPS_PORT));
    await configure();
  }
  return running;
}
