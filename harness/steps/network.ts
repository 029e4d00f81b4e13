import { plural } from "../results/format.ts";
import { atRest, flowsAgain, inSeconds } from "./flow.ts";
import { poll } from "./poll.ts";
import {
  type Need,
  type Outcome,
  type StepContext,
  type StepDeclaration,
  SubjectFailure,
  TAKES_REQUESTS,
} from "./step.ts";

/** The first events after a rest are those that meet the old connections. */
const FIRST_EVENTS_MS = 1000;
/** One request after another may meet a forgotten connection, and each waits for its timeout. */
const MOST_TIMEOUTS = 2;

const CALLED_BY_NAME: Need = { what: "a sink that is no real server", isMet: (_, sink) => !sink.server };

/** `fault` completes "no event arrived within ... after ...". */
async function recovery(context: StepContext, evidence: string, fault: string): Promise<Outcome> {
  const mostMs = context.waits.unansweredMs;
  const tookMs = await flowsAgain(context, mostMs);
  if (tookMs !== undefined)
    return { confirmed: true, evidence: `${evidence}, and events came ${inSeconds(tookMs)} later` };
  if (context.hasEnded) return { confirmed: true, evidence: `${evidence}, and the subject ended` };
  throw new SubjectFailure(`No new event arrived within ${Math.round(mostMs / 1000)} s after ${fault}.`);
}

const idleClose: StepDeclaration = {
  description:
    "The load rests for `delay`. The sink then closes its idle connections in good order, and the load goes on.",
  reads: ["delay"],
  lastsForDelay: true,
  alone: "core",
  async run(context, { delay }) {
    const closed = await atRest(context, async () => {
      await context.wait(delay);
      return context.receiver.call("actOnConnections", { action: "close" });
    });
    return recovery(context, `${plural(closed, "idle connection")} closed`, "the sink had closed its idle connections");
  },
};

const idleForget: StepDeclaration = {
  description:
    "The load rests for `delay`. The idle connections then stay open, and nothing on them is read or answered. Their events have to come again.",
  reads: ["delay"],
  needs: TAKES_REQUESTS,
  lastsForDelay: true,
  alone: "search",
  async run(context, { delay }) {
    const { generator, receiver, waits } = context;
    let missedBefore = 0;
    const forgotten = await atRest(context, async () => {
      await context.wait(delay);
      missedBefore = (await context.report()).balance.missing;
      return receiver.call("actOnConnections", { action: "forget" });
    });
    if (forgotten === 0) return { confirmed: true, evidence: "the subject had kept no idle connection" };
    const startMs = context.nowMs();
    await context.wait(FIRST_EVENTS_MS);
    const { lanes } = await generator.call("sent");
    const mostMs = waits.unansweredMs * Math.min(forgotten, MOST_TIMEOUTS);
    const isWhole = async () => (await receiver.call("ledgerReport", lanes)).balance.missing <= missedBefore;
    const cameAgain = await poll(context, mostMs, isWhole);
    await receiver.call("actOnConnections", { action: "reset-forgotten" });
    const evidence = `${plural(forgotten, "idle connection")} went silent, and after ${inSeconds(context.nowMs() - startMs)}`;
    if (cameAgain) return { confirmed: true, evidence: `${evidence} the next events had come` };
    if (context.hasEnded) return { confirmed: true, evidence: `${evidence} the subject ended` };
    throw new SubjectFailure(
      `An idle connection went silent, and the events that followed did not come within ${Math.round(mostMs / 1000)} s. A request needs a timeout, and then a new connection.`,
    );
  },
};

const addressChange: StepDeclaration = {
  description: "The sink's name leads to a new address, with a TTL of 1 s. After `delay`, the old address stops.",
  reads: ["delay"],
  needs: CALLED_BY_NAME,
  setup: "dns",
  lastsForDelay: true,
  alone: "core",
  async run(context, { delay }) {
    const moved = await context.receiver.call("addAddresses");
    if (moved.length === 0) return { confirmed: false, evidence: "no output is called by a name" };
    await context.wait(delay);
    const { reset } = await atRest(context, () => context.receiver.call("dropOldAddresses"));
    const evidence = `the old address stopped, with ${plural(reset, "connection")}`;
    return recovery(
      context,
      evidence,
      "the sink's name had moved to a new address. Each new connection needs a new look-up",
    );
  },
};

const dnsDown: StepDeclaration = {
  description: "The sink closes its connections, and each look-up fails for `for`.",
  reads: ["for"],
  needs: CALLED_BY_NAME,
  setup: "dns",
  alone: "search",
  async run(context, { for: forMs = 0 }) {
    const { receiver } = context;
    const before = await atRest(context, async () => {
      await receiver.call("actOnConnections", { action: "close" });
      return receiver.call("setNameServer", { isDown: true });
    });
    await context.wait(forMs);
    const { failed } = await receiver.call("setNameServer", { isDown: false });
    return recovery(context, `${plural(failed - before.failed, "look-up")} failed`, "look-ups had begun to work again");
  },
};

export const NETWORK_STEPS = {
  "idle-close": idleClose,
  "idle-forget": idleForget,
  "address-change": addressChange,
  "dns-down": dnsDown,
};
