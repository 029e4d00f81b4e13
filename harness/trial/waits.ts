import { transformTraits } from "../../containers/transforms/registry.ts";
import { needsBufferProof, type Trial } from "../plan/trial.ts";
import { TIMELINE_WAITS, WAITS, type Waits } from "../waits.ts";

/** The drain lasts for at least this many answers in a row, however long the sink holds each. */
const ANSWERS_IN_DRAIN = 10;

/** The probe came at some point of the subject's period, so its next flush may take longer. */
const DELAYS_IN_SILENCE = 2;

/**
 * A subject.yaml may raise the waits, but not lower them. They grow with the time for which the sink holds an answer,
 * and with the time that the subject took over its probe.
 */
export function waitsFor(trial: Trial, probeDelayMs = 0): Waits {
  const { subject, load, job, waits } = trial;
  const { type, timeline = [] } = trial.case;
  const rhythmMs = DELAYS_IN_SILENCE * probeDelayMs;
  const base = { ...(timeline.length > 0 || needsBufferProof(type, job) ? TIMELINE_WAITS : WAITS), ...waits };
  const { probe = 0, quiet = 0, drain = 0 } = subject.waits;
  const slowestMs = Math.max(0, ...timeline.map((step) => (step.do === "slow" ? step.delay : 0)));
  const holdMs = load.serviceTimeMs + slowestMs;
  return {
    ...base,
    probeMs: Math.max(base.probeMs, probe, 2 * load.serviceTimeMs),
    flushMs: Math.max(base.flushMs, probe, 2 * holdMs, rhythmMs),
    quietMs:
      Math.max(base.quietMs, quiet, rhythmMs) +
      holdMs +
      (transformTraits(job.transform).joinsLines ? base.recordEndMs : 0),
    lateMs: Math.min(base.lateMs, base.quietMs) + holdMs,
    drainMs: Math.max(base.drainMs, drain, ANSWERS_IN_DRAIN * holdMs, 2 * rhythmMs),
    discoverMs: base.discoverMs + rhythmMs,
    stoppedMs: base.stoppedMs + rhythmMs,
    reloadMs: base.reloadMs + rhythmMs,
    unansweredMs: base.unansweredMs + rhythmMs,
  };
}
