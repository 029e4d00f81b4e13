import { sum } from "simple-statistics";
import { sourceTraits } from "../../containers/protocols/registry.ts";
import { RunError } from "../errors.ts";
import { debug } from "../log.ts";
import { hasOutput, sourcesOf } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import { formatDuration, plural } from "../results/format.ts";
import { describeExit, lastLines } from "./exits.ts";
import type { RunningTrial } from "./running-trial.ts";

/** Twice the time that the quota allows each new place. */
const NEW_PLACE_MS = 40;
const LULL_MS = 100;
/** Time for the receiver's report to arrive, in case the subject forwarded a probe and then died at once. */
const LAST_REPORT_MS = 200;

/** The subject did not start on its config, or forwards nothing. */
export class NoProbe extends RunError {}

/**
 * Waits until a probe has reached the sink or, where there is no output, until the source accepts a connection. Returns
 * how long the subject held the probe.
 */
export async function probe(trial: Trial, running: RunningTrial): Promise<number> {
  const { generator, subject, watchdog, waits } = running;
  const startMs = watchdog.nowMs();
  let connectedMs: number | undefined;
  let logged: Record<string, number> = {};
  const deadlineMs = () => Math.max(startMs + waits.probeMs, connectedMs ? connectedMs + waits.flushMs : 0);
  const isThrough = async () => {
    const { connected, refusals } = await generator.call("sent");
    if (connected) connectedMs ??= watchdog.nowMs();
    for (const [status, count] of Object.entries(refusals)) {
      const more = count - (logged[status] ?? 0);
      if (more > 0) debug(`${trial.subject.name} refused ${plural(more, "probe")} with ${status}`);
    }
    logged = refusals;
    return hasOutput(trial.pipeline) ? running.progress.probed : connected;
  };
  generator.start("probe");
  await subject.attachCollector();
  while (!(await isThrough()) && !subject.exit && watchdog.nowMs() < deadlineMs()) await watchdog.pause();
  if ((await isThrough()) || (await watchdog.within(LAST_REPORT_MS, () => running.progress.probed)))
    return watchdog.nowMs() - (connectedMs ?? watchdog.nowMs());
  const failure = new NoProbe(await whyNoProbe(trial, running, deadlineMs() - startMs));
  if (connectedMs === undefined || !(await holdsProbes(running))) throw failure;
  return awaitSlowFlush(trial, running);
}

/** A graceful stop tells a subject with a slow timer from one that drops the probes. */
async function holdsProbes(running: RunningTrial): Promise<boolean> {
  const { subject, watchdog, waits } = running;
  if (!(await subject.stop("SIGTERM", waits.graceMs))) return false;
  return watchdog.within(waits.settleMs, () => running.progress.probedLanes > 0);
}

async function awaitSlowFlush(trial: Trial, running: RunningTrial): Promise<number> {
  const { receiver, subject, watchdog, waits } = running;
  running.progress = await receiver.call("forgetProbes");
  await subject.startAgain();
  const startMs = watchdog.nowMs();
  const isThrough = () => running.progress.probedLanes > 0;
  await watchdog.until(startMs + waits.slowFlushMs, () => isThrough() || subject.exit !== undefined);
  if (isThrough()) return watchdog.nowMs() - startMs;
  const { name } = trial.subject;
  throw new RunError(
    subject.describeDeath(name) ??
      `${name} forwards test events when it is stopped, but did not within ${formatDuration(waits.slowFlushMs)} of running. Shorten its flush interval.`,
  );
}

function whySilent(connections: number, apiCalls = 0): string {
  if (connections === 0)
    return " It never connected to the sink: it filters the test events out, holds them, or sends them elsewhere.";
  if (apiCalls > 0)
    return " It called the sink's API, and sent no event: it filters the test events out, or holds them.";
  return " It connected to the sink, and sent no event: it filters the test events out, or does not trust the certificate.";
}

export async function whyNoProbe(
  trial: Trial,
  { generator, receiver, subject, wiring }: RunningTrial,
  waitedMs: number,
): Promise<string> {
  const { connected, refusals } = await generator.call("sent");
  const { examples, notes } = await receiver.call("ledgerReport", []);
  const { name } = trial.subject;
  const step = connected
    ? "forward a test event"
    : `listen on port ${Object.values(wiring.source.ports).join(" and ")}`;
  const what = subject.exit
    ? `${name} ${describeExit(subject.exit)} before it could ${step}.`
    : `${name} did not ${step} within ${Math.round(waitedMs / 1000)} s.`;
  const statuses = Object.keys(refusals).join(", ");
  const source = statuses && ` It refused the test events with ${statuses}.`;
  const seen = examples.find(({ kind }) => kind === "refused") ?? examples[0];
  const silence =
    connected && !statuses && !subject.exit ? whySilent(await receiver.call("connections"), notes.apiCalls) : "";
  const sink = seen
    ? ` The receiver ${seen.kind === "refused" ? "refused it" : "got only output with no marker"}: ${seen.received}`
    : silence;
  return `${what}${source}${sink}${lastLines(subject.log())}`;
}

/** Stops the probes, and waits for those that are queued in the subject, so that the load does not start behind them. */
export async function clearProbes(trial: Trial, running: RunningTrial): Promise<void> {
  const { generator, subject, watchdog, waits } = running;
  const { pipeline } = trial;
  const hasContainers = sourcesOf(pipeline).some(({ lanesAreContainers }) => lanesAreContainers);
  if ((hasContainers || pipeline.inputs.some(({ filesComeFirst }) => filesComeFirst)) && hasOutput(trial.pipeline)) {
    // A node's shipper has found its files long ago, so finding them is no part of the trial.
    // Of an input that takes connections, only the first lane sends probes.
    const lanes = sum(
      pipeline.inputs.map((input) => (sourceTraits(input.source).transport === "files" ? input.lanes : 1)),
    );
    const untilMs = watchdog.nowMs() + waits.discoverMs + lanes * NEW_PLACE_MS;
    await watchdog.until(untilMs, () => running.progress.probedLanes >= lanes || subject.exit !== undefined);
  }
  await generator.call("endProbes");
  if (!hasOutput(trial.pipeline)) return;
  const sent = (await generator.call("sent")).probes;
  const deadlineMs = watchdog.nowMs() + waits.probeMs;
  // The subject may keep the last ones until more input comes, so a lull ends the wait too.
  const lullMs = LULL_MS + 2 * trial.load.serviceTimeMs;
  while (running.progress.probes < sent && !subject.exit) {
    const { probes } = running.progress;
    const untilMs = Math.min(deadlineMs, watchdog.nowMs() + lullMs);
    if (!(await watchdog.until(untilMs, () => running.progress.probes > probes))) return;
  }
}
