import { type SourceTraits, sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import { inputsByLane, sinksOf, sourcesOf, writesFiles } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import { type StepContext, SubjectFailure } from "../steps/step.ts";
import { describeExit } from "./exits.ts";
import type { RunningTrial } from "./running-trial.ts";

/** Time for what the subject has read to reach its queue. */
const SETTLE_MS = 300;
/** A fixed wait, for hosts with no procfs to show that the subject has read everything. */
const BLIND_WAIT_MS = 1000;
const POLL_MS = 50;

export function stepContext(trial: Trial, running: RunningTrial): StepContext {
  const { generator, receiver, subject, watchdog, waits } = running;
  const startMs = watchdog.nowMs();
  const { memoryLimit } = trial.case;
  const wait = (mostMs: number, isDone = () => false) =>
    watchdog.within(mostMs, () => isDone() || subject.exit !== undefined);

  const { pipeline } = trial;
  const sourceByLane = inputsByLane(pipeline).map(({ source }) => sourceTraits(source));
  const tails = ({ transport }: SourceTraits) => transport === "files";

  /** On a source for which `keepsPlace`, the subject should send again only what it had read since its last checkpoint. */
  async function allowRepeats(keepsPlace: (source: SourceTraits) => boolean | undefined) {
    const { lanes } = await generator.call("sent");
    const { rate } = trial.load;
    const written = lanes.reduce((sum, lane) => sum + lane.written, 0);
    const perMs = rate === "max" ? written / Math.max(1, watchdog.nowMs() - startMs) : rate / 1000;
    const events = Math.ceil((perMs * waits.checkpointMs) / lanes.length);
    await receiver.call("allowRepeats", {
      lanes,
      lookBack: sourceByLane.map((source) => (keepsPlace(source) ? events : null)),
    });
  }

  /** Of the inputs with this transport: the connections that the subject has not read to their end. Null if unknown. */
  async function unreadConnections(transport: SourceTraits["transport"]): Promise<(number | null)[]> {
    const inputs = pipeline.inputs.filter(({ source }) => sourceTraits(source).transport === transport);
    const states = await Promise.all(
      inputs.map(({ name }) => subject.port(running.wiring.source.ports[name] as number)),
    );
    return states.map((state) => state?.unreadConnections ?? null);
  }

  /** How long the subject may be silent from now: it may be backing off, or waiting for its timer. */
  const patienceMs = () => Math.max(0, running.progress.retryWithinMs ?? 0) + Math.max(waits.quietMs, waits.flushMs);

  /** The subject has ended, and will be started again. */
  async function noteStop(isKilled: boolean): Promise<void> {
    const { lanes } = await generator.call("sent");
    const cause = (writesFiles(pipeline) ? "writtenBefore" : "heldAt") + (isKilled ? "Kill" : "Stop");
    await receiver.call("subjectStopped", { cause, lanes });
    await allowRepeats((source) => tails(source) && !isKilled);
  }

  const notListening = () => new SubjectFailure(`The subject did not listen again within ${waits.probeMs / 1000} s.`);

  return {
    sources: sourcesOf(pipeline),
    sinks: (output) => sinksOf(pipeline, output),
    outputsFor: (need) =>
      pipeline.outputs
        .filter(({ name }) => pipeline.routes.some(({ output }) => output === name))
        .filter(({ sink }) => sourcesOf(pipeline).some((source) => need?.isMet(source, sinkTraits(sink)) ?? true))
        .map(({ name }) => name),
    outputsStandAlone: pipeline.outputsStandAlone ?? false,
    fileLanes: sourceByLane.filter(tails).length,
    nowMs: () => watchdog.nowMs(),
    load: trial.load,
    memoryLimitBytes: memoryLimit && (trial.memoryLimitBytes ?? memoryLimit),
    waits,
    generator,
    receiver,
    get progress() {
      return running.progress;
    },
    get hasEnded() {
      return subject.exit !== undefined;
    },
    wait,
    patienceMs,
    allowRepeats: () => allowRepeats(({ lanesAreContainers }) => lanesAreContainers),
    changeConfig: running.changeConfig,
    changeKeys: running.changeKeys,
    changeTrust: running.changeTrust,
    stateDirs: running.stateDirs,
    signal: (name) => subject.signal(name),

    async pause(mostMs = patienceMs()) {
      const deadlineMs = watchdog.nowMs() + mostMs;
      const failure = new SubjectFailure(`The subject left its input unread for ${Math.round(mostMs / 1000)} s.`);
      const paused = generator.start("pause");
      if (!(await wait(mostMs, () => paused.done))) throw failure;
      // A stream has no acknowledgements, so only the subject's sockets show that it has read everything.
      for (;;) {
        const unread = await unreadConnections("stream");
        if (unread.length === 0) return;
        if (!unread.some(Boolean)) return void (await wait(unread.includes(null) ? BLIND_WAIT_MS : SETTLE_MS));
        if (watchdog.nowMs() > deadlineMs) throw failure;
        await wait(POLL_MS);
      }
    },

    async drain() {
      const owed = running.owedOf((await generator.call("sent")).lanes);
      await wait(patienceMs(), () => running.progress.accounted >= owed);
    },

    async resume() {
      const resumed = generator.start("resume");
      if (await wait(waits.probeMs, () => resumed.done)) return;
      throw notListening();
    },

    async listening() {
      const deadlineMs = watchdog.nowMs() + waits.probeMs;
      const before = (await generator.call("usage")).eventsSent;
      // A subject may hold its answers while its sink is down, so an open connection counts too.
      while ((await unreadConnections("requests")).includes(0)) {
        if ((await generator.call("usage")).eventsSent > before) return;
        if (watchdog.nowMs() > deadlineMs) throw notListening();
        await wait(POLL_MS);
      }
    },

    report: async () => receiver.call("ledgerReport", (await generator.call("sent")).lanes),

    async forgetProbes() {
      running.progress = await receiver.call("forgetProbes");
    },

    async holdings() {
      const [reading, descriptors] = [await subject.read(), await subject.descriptors()];
      return descriptors && reading?.memoryBytes ? { ...descriptors, memoryBytes: reading.memoryBytes } : undefined;
    },

    async supervise(work) {
      const exit = await subject.overlookExit(work);
      if (!exit) return undefined;
      await noteStop(false);
      await subject.startAgain();
      return describeExit(exit);
    },

    async restart(signal, graceMs, whileStopped) {
      const stopped = await subject.stop(signal, graceMs);
      if (!stopped) return undefined;
      await noteStop(signal === "SIGKILL");
      await whileStopped?.();
      await subject.startAgain();
      return { ending: describeExit(stopped.exit), wasForced: stopped.wasForced };
    },
  };
}
