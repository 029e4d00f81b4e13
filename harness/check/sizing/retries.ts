// Plays a config's retries through an outage.
import { quantile } from "simple-statistics";
import { seededRandom } from "../../../containers/common/random.ts";
import type { RetryPolicy } from "../../formats/limits.ts";
import type { Estimate } from "./figures.ts";

const PLAYS = 41;
/** Of a policy that retries each batch by itself, a batch a second is played, and no more than these. */
const MOST_BATCHES = 300;
const MOST_RETRIES = 20_000;
const LEAST_WAIT_SECONDS = 0.05;

/** The times of a batch's attempts, until it is given up. */
function* attempts({ waitSeconds, limit }: RetryPolicy, startSeconds: number, random: () => number): Generator<number> {
  let atSeconds = startSeconds;
  for (let retry = 1; atSeconds - startSeconds <= (limit?.seconds ?? Number.POSITIVE_INFINITY); retry++) {
    yield atSeconds;
    if (retry > Math.min(MOST_RETRIES, limit?.retries ?? MOST_RETRIES)) return;
    const [least, most] = waitSeconds(retry);
    atSeconds += Math.max(LEAST_WAIT_SECONDS, least + random() * (most - least));
  }
}

function overPlays(play: (random: () => number) => number): Required<Estimate> {
  const random = seededRandom(1);
  const values = Array.from({ length: PLAYS }, () => play(random));
  return { value: quantile(values, 0.5), range: [quantile(values, 0.05), quantile(values, 0.95)] };
}

const startsOf = ({ batches }: RetryPolicy, seconds: number) => {
  const count = batches ?? Math.max(1, Math.min(MOST_BATCHES, Math.round(seconds)));
  return Array.from({ length: count }, (_, index) => (batches ? 0 : (index * seconds) / count));
};

/** How far into an outage the first batch is given up. Undefined if none ever is. */
export function firstGivenUp(policy: RetryPolicy): Required<Estimate> | undefined {
  if (!policy.limit || (policy.limit.retries ?? 0) >= MOST_RETRIES) return undefined;
  const lastAttempt = (start: number, random: () => number) => [...attempts(policy, start, random)].at(-1) ?? start;
  return overPlays((random) =>
    Math.min(...startsOf(policy, lastAttempt(0, random)).map((start) => lastAttempt(start, random))),
  );
}

/** From the end of an outage until so large a `share` of the batches that wait has been tried again. */
export function retriedAfter(policy: RetryPolicy, outageSeconds: number, share: number): Required<Estimate> {
  function waitOf(start: number, random: () => number): number {
    for (const atSeconds of attempts({ ...policy, limit: undefined }, start, random))
      if (atSeconds >= outageSeconds) return atSeconds - outageSeconds;
    return policy.waitSeconds(MOST_RETRIES)[1];
  }
  return overPlays((random) =>
    quantile(
      startsOf(policy, outageSeconds).map((start) => waitOf(start, random)),
      share,
    ),
  );
}
