// The answers of a proxy or a load balancer that stands before the sink.
import { plural } from "../results/format.ts";
import { inSeconds } from "./flow.ts";
import { poll } from "./poll.ts";
import { requestFault } from "./requests.ts";
import { type Need, type StepDeclaration, SubjectFailure } from "./step.ts";

const OVER_HTTP: Need = { what: "a sink over HTTP/1.1", isMet: (_, sink) => sink.namesAt !== undefined };
const BY_STATUS: Need = {
  what: "a sink whose answer is only a status",
  isMet: (_, sink) => sink.answersByStatus === true,
};
const RULE = "too-large";

const refuseAsTooLarge = requestFault(
  RULE,
  "The next `requests` of several events are answered 413, in HTML, each time that they are sent whole. The subject has to split them, or give them up within 30 s.",
  BY_STATUS,
);

const tooLarge: StepDeclaration = {
  ...refuseAsTooLarge,
  reads: ["requests", "output"],
  alone: "search",
  async run(context, settings) {
    const refusals = async () => (await context.report()).notes[RULE] ?? 0;
    const before = await refusals();
    const outcome = await refuseAsTooLarge.run(context, settings);
    if (!outcome.confirmed) return outcome;
    const { tooLargeMs } = context.waits;
    const startMs = context.nowMs();
    let [count, latestMs] = [0, 0];
    await poll(context, 3 * tooLargeMs, async () => {
      const { notes, missingByCause } = await context.report();
      const sinceMs = context.nowMs() - startMs;
      if ((notes[RULE] ?? 0) > count) [count, latestMs] = [notes[RULE] ?? 0, sinceMs];
      // A wait that doubles is at most as long as all before it, and the first.
      const hasGivenUp = sinceMs > 2 * latestMs + tooLargeMs / 3;
      return latestMs > tooLargeMs || hasGivenUp || (count > before && !missingByCause[RULE]);
    });
    if (latestMs <= tooLargeMs) return outcome;
    throw new SubjectFailure(
      `A request that was answered 413 was still being sent whole after ${inSeconds(latestMs)}, and was refused ${plural(count - before, "time")}. It can never be stored.`,
    );
  },
};

export const PROXY_STEPS = {
  "proxy-error": {
    ...requestFault("proxy-error", "The next `requests` are answered 502, in HTML.", OVER_HTTP),
    alone: "core",
  },
  "text-answer": {
    ...requestFault(
      "text-answer",
      "The next `requests` are stored, and answered 200 with a body that is not JSON.",
      BY_STATUS,
    ),
    alone: "core",
  },
  "long-answer": {
    ...requestFault("long-answer", "The next `requests` are stored, and answered 200 with a body of 1 MiB.", BY_STATUS),
    alone: "core",
  },
  [RULE]: tooLarge,
} satisfies Record<string, StepDeclaration>;
