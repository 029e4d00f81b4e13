import type { Fault } from "../../containers/receiver/serving/faults.ts";
import { plural } from "../results/format.ts";
import { poll } from "./poll.ts";
import {
  type Need,
  type Outcome,
  type StepContext,
  type StepDeclaration,
  type StepSettings,
  SubjectFailure,
  TAKES_REQUESTS,
} from "./step.ts";

const ANSWERS_AT_ONCE: Fault["kind"][] = ["throttle", "error-500", "error-503", "expired-credentials"];

/** A subject that holds its last probes for longer has a slow timer, and sends events in the same request. */
const QUEUED_PROBES_MS = 5000;

/** A fault on a request that holds only probes tests nothing, as no probe is in the ledger. */
async function awaitQueuedProbes(context: StepContext): Promise<void> {
  if (context.progress.accounted > 0) return;
  const { probes } = await context.generator.call("sent");
  await context.wait(QUEUED_PROBES_MS, () => context.progress.accounted > 0 || context.progress.probes >= probes);
}

/** Waits for as long as requests keep coming. A subject may take `timeoutMs` longer over each than its rhythm suggests. */
export async function inject(
  context: StepContext,
  fault: Fault,
  step: StepSettings,
  { need, timeoutMs = 0 }: { need: Need; timeoutMs?: number },
): Promise<Outcome> {
  const { requests, share, call, output, for: forMs } = step;
  const { receiver } = context;
  await awaitQueuedProbes(context);
  const each = context.outputsStandAlone && !output ? context.outputsFor(need) : undefined;
  const injection = receiver.start("inject", { fault, requests, share, call, output, each, forMs });
  let [met, seen] = [0, 0];
  for (let before = -1; seen > before && !injection.done && !context.hasEnded; ) {
    before = seen;
    await context.wait((forMs ?? 0) + timeoutMs + context.patienceMs(), () => injection.done);
    ({ met, seen } = await receiver.call("injected"));
  }
  const confirmed = injection.done;
  const evidence = `${met < seen ? `${met} of ` : ""}${plural(seen, call ? `${call} request` : "request")} met it`;
  if (confirmed) return { confirmed, evidence };
  if (met < requests * (each?.length ?? 1)) {
    const where = each?.[1] ? " at some output" : "";
    return { confirmed, evidence: `fewer than ${plural(requests, "request")} came to meet it${where}` };
  }
  return { confirmed, evidence: `${evidence}, and the subject ended before it was over` };
}

/** A fault that is applied to the sink's next requests, however slowly the subject sends them. */
export function requestFault(
  kind: Exclude<Fault["kind"], "refusal" | "special" | "expired-keys">,
  description: string,
  need = TAKES_REQUESTS,
): StepDeclaration {
  return {
    description,
    reads: [
      "requests",
      "for",
      "share",
      "overlap",
      "output",
      ...(kind === "slow" ? (["delay"] as const) : []),
      ...(ANSWERS_AT_ONCE.includes(kind) ? (["call"] as const) : []),
    ],
    needs: need,
    run: (context, step) => inject(context, kind === "slow" ? { kind, delayMs: step.delay } : { kind }, step, { need }),
  };
}

const hang: StepDeclaration = {
  ...requestFault(
    "hang",
    "The next `requests` are not stored, and never answered. Their events have to come again within 2 minutes.",
  ),
  alone: "search",
  async run(context, step) {
    const { unansweredMs } = context.waits;
    // A subject with one request in flight sends the next only after its timeout.
    const outcome = await inject(context, { kind: "hang" }, step, { need: TAKES_REQUESTS, timeoutMs: unansweredMs });
    if (!outcome.confirmed) return outcome;
    const startMs = context.nowMs();
    const cameAgain = await poll(context, unansweredMs, async () => !(await context.report()).missingByCause.hang);
    const after = `${outcome.evidence}, and after ${((context.nowMs() - startMs) / 1000).toFixed(1)} s`;
    if (cameAgain) return { confirmed: true, evidence: `${after} the events had come again` };
    if (context.hasEnded) return { confirmed: true, evidence: `${after} the subject ended` };
    throw new SubjectFailure(
      `A request was never answered, and its events did not come again within ${Math.round(unansweredMs / 1000)} s. A request needs a timeout, and then a retry.`,
    );
  },
};

export const REQUEST_STEPS = {
  throttle: requestFault("throttle", "The next `requests` are throttled."),
  "error-500": requestFault("error-500", "The next `requests` are answered 500."),
  "error-503": requestFault("error-503", "The next `requests` are answered 503."),
  "expired-credentials": requestFault(
    "expired-credentials",
    "The next `requests` are told that their security token has expired. Then the same credentials work again.",
  ),
  slow: requestFault("slow", "The next `requests` are answered after `delay`."),
  reset: requestFault("reset", "The next `requests` are stored, and their connections reset with no answer."),
  disconnect: requestFault(
    "disconnect",
    "The next `requests` are not stored, and their connections are reset with no answer.",
  ),
  "partial-failure": requestFault(
    "partial-failure",
    "Some records of each of the next `requests` are refused, with an error that may be retried. The others are stored.",
    { what: "a sink that answers record by record", isMet: (_, sink) => sink.answersEachRecord === true },
  ),
  hang,
};
