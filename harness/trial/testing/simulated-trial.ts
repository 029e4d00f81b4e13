import { Retries } from "../../../containers/receiver/retries.ts";
import { caseFrom, subjectFrom } from "../../catalog/testing/files.ts";
import { planTrials } from "../../plan/plan.ts";
import { waitsFor } from "../waits.ts";
import { Watchdog } from "../watchdog.ts";

export const SENT = 1000;

/**
 * A trial with the waits of production, on a clock that does not wait, and with a model in the place of its parts.
 * `act` is called as time passes, with the seconds so far. `onStop` says how the subject ends. `queuedProbes` have
 * been sent and have not arrived.
 */
export function simulatedTrial(options) {
  const { timeline, probeDelayMs = 0, queuedProbes = 0, act = () => {}, onStop, onStart = () => {} } = options;
  const keys = timeline ? { timeline, delivery: "at-least-once" } : {};
  const testCase = { name: "model", type: "correctness", source: "tcp", sink: "cloudwatch-ndjson", ...keys };
  const [trial] = planTrials([{ case: caseFrom(JSON.stringify(testCase)), subject: subjectFrom() }]).trials;
  const waits = waitsFor(trial, probeDelayMs);
  const retries = new Retries();
  const lanes = [{ confirmed: SENT, written: SENT }];
  const progress = { accounted: 0, probes: 0, probedLanes: 0, undeliverable: 0, frontiers: [0] };
  let nowMs = 0;
  let injection = { done: false, requests: Number.POSITIVE_INFINITY, met: 0 };
  const model = {
    isPushed: false,
    /** Brings the count of delivered events up to this. */
    deliver(count = SENT) {
      progress.accounted = Math.max(progress.accounted, count);
    },
    forwardQueuedProbes() {
      progress.probes = queuedProbes;
    },
    forwardTrailingEvents() {
      if (model.isPushed) progress.probedLanes = lanes.length;
    },
    /** A request meets the injected fault. */
    isRefused() {
      retries.refused(0, 0, nowMs);
      injection.done = ++injection.met >= injection.requests;
    },
  };
  async function sleep(ms) {
    nowMs += ms;
    if (!subject.exit) act(nowMs / 1000, model);
    if (retries.dueByMs !== undefined) progress.retryWithinMs = retries.dueByMs - nowMs;
  }
  const subject = {
    exit: undefined,
    describeDeath: () => null,
    async stop() {
      const stopped = { exit: { status: 0, signal: null }, wasForced: false, ...onStop?.(model) };
      subject.exit = stopped.exit;
      return stopped;
    },
    async startAgain() {
      subject.exit = undefined;
      onStart(model);
    },
  };
  const answers = {
    sent: () => ({ lanes, probes: queuedProbes }),
    injected: () => ({ met: injection.met, seen: injection.met }),
    forgetProbes: () => Object.assign(progress, { probedLanes: 0 }),
    ledgerReport: () => ({
      balance: { delivered: progress.accounted, missing: SENT - progress.accounted, duplicated: 0 },
      missingByCause: { hang: SENT - progress.accounted },
      examples: [],
    }),
  };
  const helper = {
    call: async (name) => answers[name]?.(),
    start(name, { requests } = {}) {
      model.isPushed = name === "probeEveryLane";
      if (name === "inject") injection = { done: false, requests, met: 0 };
      return injection;
    },
  };
  const watchdog = new Watchdog(new AbortController().signal, waits, { nowMs: () => nowMs, sleep });
  const running = { generator: helper, receiver: helper, subject, watchdog, waits, progress, owedOf: () => SENT };
  return { trial, running, lanes };
}

/** Acts once at each of these seconds. */
export function at(times, action) {
  const left = [...times];
  return (seconds, model) => void (seconds >= left[0] && action(model, left.shift()));
}
