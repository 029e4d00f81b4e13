import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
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
  const startMs = performance.now();
  const { memoryLimit } = trial.case;
  const wait = (mostMs: number, isDone = () => false) =>
    watchdog.until(performance.now() + mostMs, () => isDone() || subject.exit !== undefined);

  const source = sourceTraits(trial.job.source);

  /** With `keepsPlace`, the subject is expected to send again only what it had read since its last checkpoint. */
  async function allowRepeats(keepsPlace = source.lanesAreContainers) {
    const { lanes } = await generator.call("sent");
    const { rate } = trial.load;
    const written = lanes.reduce((sum, lane) => sum + lane.written, 0);
    const perMs = rate === "max" ? written / Math.max(1, performance.now() - startMs) : rate / 1000;
    const lookBack = keepsPlace ? Math.ceil((perMs * waits.checkpointMs) / lanes.length) : undefined;
    await receiver.call("allowRepeats", { lanes, lookBack });
  }

  /** How long the subject may be silent from now: it may be backing off, or waiting for its timer. */
  const patienceMs = () => Math.max(0, running.progress.retryWithinMs ?? 0) + Math.max(waits.quietMs, waits.flushMs);

  const notListening = () => new SubjectFailure(`The subject did not listen again within ${waits.probeMs / 1000} s.`);

  return {
    source,
    sink: sinkTraits(trial.job.sink),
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
    allowRepeats: () => allowRepeats(),
    changeConfig: running.changeConfig,
    signal: (name) => subject.signal(name),

    async pause() {
      const mostMs = patienceMs();
      const deadlineMs = performance.now() + mostMs;
      const failure = new SubjectFailure(`The subject left its input unread for ${Math.round(mostMs / 1000)} s.`);
      const paused = generator.start("pause");
      if (!(await wait(mostMs, () => paused.done))) throw failure;
      // A stream has no acknowledgements, so only the subject's sockets show that it has read everything.
      if (source.transport !== "stream") return;
      for (;;) {
        const state = await subject.port(Number(running.wiring.source.port));
        if (!state?.unreadConnections) return void (await wait(state ? SETTLE_MS : BLIND_WAIT_MS));
        if (performance.now() > deadlineMs) throw failure;
        await wait(POLL_MS);
      }
    },

    async drain() {
      const { lanes } = await generator.call("sent");
      const sent = lanes.reduce((sum, lane) => sum + lane.confirmed, 0);
      await wait(patienceMs(), () => running.progress.accounted >= sent);
    },

    async resume() {
      const resumed = generator.start("resume");
      if (await wait(waits.probeMs, () => resumed.done)) return;
      throw notListening();
    },

    async listening() {
      const deadlineMs = performance.now() + waits.probeMs;
      const before = (await generator.call("usage")).eventsSent;
      // A subject may hold its answers while its sink is down, so an open connection counts too.
      while ((await subject.port(Number(running.wiring.source.port)))?.unreadConnections === 0) {
        if ((await generator.call("usage")).eventsSent > before) return;
        if (performance.now() > deadlineMs) throw notListening();
        await wait(POLL_MS);
      }
    },

    report: async () => receiver.call("ledgerReport", (await generator.call("sent")).lanes),

    async restart(signal, graceMs, whileStopped) {
      const stopped = await subject.stop(signal, graceMs);
      if (!stopped) return undefined;
      const { lanes } = await generator.call("sent");
      const [tails, isKilled] = [source.transport === "files", signal === "SIGKILL"];
      const cause = (tails ? "writtenBefore" : "heldAt") + (isKilled ? "Kill" : "Stop");
      await receiver.call("subjectStopped", { cause, lanes });
      await allowRepeats(tails && !isKilled);
      await whileStopped?.();
      await subject.startAgain();
      return { ending: describeExit(stopped.exit), wasForced: stopped.wasForced };
    },
  };
}
