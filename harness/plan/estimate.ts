import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import { serverOf } from "./pipeline.ts";
import { usualTrials } from "./rate-search.ts";
import { needsBufferProof, type Trial } from "./trial.ts";

const BUFFER_PROOF_MS = 7000;
const START_MS = 1500;
const SERVER_START_MS = 6000;
const FULL_SPEED_DRAIN_MS = 3000;
const FIXED_RATE_DRAIN_MS = 1000;
/** For a container's files to be made, found and removed. */
const CONTAINER_MS = 2;
/** At full speed the backlog grows with the containers, as each has a batch of its own to fill. */
const CONTAINER_DRAIN_MS = 10;

/** The load starts only once every container has been heard from, in a place that the subject has to create. */
function containersMs({ job, load: { lanes, rate } }: Trial): number {
  if (!sourceTraits(job.source).lanesAreContainers) return 0;
  const perSecond = sinkTraits(job.sink).destination?.newPlacesPerSecond;
  const quotaMs = perSecond ? 1000 * Math.max(0, lanes / perSecond - 1) : 0;
  return quotaMs + lanes * (CONTAINER_MS + (rate === "max" ? CONTAINER_DRAIN_MS : 0));
}

/** Roughly how long the trials take with a working subject, excluding downloads and builds. */
export function estimateMs(trials: Trial[]): number {
  const drainMs = ({ load }: Trial) => (load.rate === "max" ? FULL_SPEED_DRAIN_MS : FIXED_RATE_DRAIN_MS);
  const proofMs = ({ case: { type }, job }: Trial) => (needsBufferProof(type, job) ? BUFFER_PROOF_MS : 0);
  const trialMs = (trial: Trial) =>
    START_MS +
    (serverOf(trial.pipeline) ? SERVER_START_MS : 0) +
    containersMs(trial) +
    trial.warmupMs +
    trial.windowMs +
    drainMs(trial) +
    proofMs(trial);
  return trials
    .flatMap((trial) => (trial.findRate ? usualTrials(trial) : trial))
    .reduce((total, trial) => total + trialMs(trial), 0);
}
