/** Every wait of a trial, in milliseconds. */
export const WAITS = {
  /** For a subject to listen, after each start. */
  probeMs: 60_000,
  /** For an event that the subject has taken to reach the sink. Fluentd flushes after 60 s. */
  flushMs: 75_000,
  /** In its place, for a subject that was seen to hold its probes until it was stopped. S3 outputs wait 10 minutes. */
  slowFlushMs: 660_000,
  /** Between a lane's writes, at a fixed rate. Each write wakes the generator and the subject. */
  tickMs: 1,
  /** Between the receiver's reports, and between looks at whatever a trial waits for. */
  pollMs: 20,
  /** When nothing new has arrived for this long, the subject gets its last chances. */
  quietMs: 5000,
  /** What arrives after a silence this long is late. */
  lateMs: 5000,
  /** Added to that where lines are joined: only silence ends the last record, after 5 s in several shippers. */
  recordEndMs: 10_000,
  /** The longest drain. */
  drainMs: 60_000,
  /** After the last event, for late duplicates and junk to arrive. */
  settleMs: 500,
  /** The load goes on for this long after a timeline's last step. */
  afterTimelineMs: 500,
  /** For the events of a request that was never answered to come again. Some clients time out only after 90 s. */
  unansweredMs: 120_000,
  /** From SIGTERM to SIGKILL, in a restart. */
  graceMs: 30_000,
  /** In the proof of a disk buffer: from the last event that the subject read until it is killed. */
  persistMs: 3000,
  /** After the first probe, for one from every container. The quota on creating their streams is added. */
  discoverMs: 15_000,
  /** A subject that tails containers may send the events of this long again, after it is stopped in good order. */
  checkpointMs: 5000,
  /** From SIGHUP until the output has to show the new config. */
  reloadMs: 15_000,
  /** For how long a role's keys are valid, where a step waits for them to expire. */
  roleKeysMs: 20_000,
  /** For a subject to take up new keys or a new CA by itself. It is then restarted, as its operator would do. */
  renewalMs: 60_000,
  /** A request that is too large has to be split or given up within this time. */
  tooLargeMs: 30_000,
  /** For what a subject holds of files that are gone to be freed. */
  leakMs: 100_000,
  /** For the generator, the receiver or the collector to answer a control message. */
  helperAnswerMs: 20_000,
  /** A run is an error if a part of the harness stands still for this long. */
  stallMs: 2000,
  /** In `check`: an output that gets nothing for this long, while another is down, has been stopped by that one. */
  stoppedMs: 20_000,
  /** In `check`: for an input's first event to show where its events go. A graceful stop follows. */
  surveyMs: 12_000,
  /** In `check`: the window in which a config's CPU and memory are measured, for a sizing or a comparison. */
  steadyMs: 12_000,
  /** The outage and the throttling that `check` always tries. */
  longFaultMs: 60_000,
};

/** Shippers back off after a fault, so a trial with a timeline waits longer. */
export const TIMELINE_WAITS = { ...WAITS, quietMs: 30_000, drainMs: 120_000 };

export type Waits = typeof WAITS;
