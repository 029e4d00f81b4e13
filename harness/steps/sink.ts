import { plural } from "../results/format.ts";
import { inSeconds, NOTICE_MS } from "./flow.ts";
import { ENDED, type StepDeclaration, SubjectFailure } from "./step.ts";

/** A subject that reads nothing for this long is applying backpressure. */
const STILL_MS = 1000;
const CATCH_UP_POLL_MS = 500;
const LONGEST_STALL_MS = 120_000;

const sinkDown: StepDeclaration = {
  description: "The sink's port closes, and its connections are reset.",
  reads: ["output"],
  leavesSink: "down",
  async run(context, { output }) {
    // On a stream, the subject cannot tell which bytes a reset destroyed, so none may be in flight.
    const isStream = context.sinks(output).some(({ transport }) => transport === "stream");
    if (isStream) {
      await context.pause();
      await context.drain();
      await context.allowRepeats();
    }
    const { reset } = await context.receiver.call("takeDown", { output });
    if (isStream) {
      await context.wait(NOTICE_MS);
      await context.resume();
    }
    return {
      confirmed: true,
      evidence: `the port${output ? ` of ${output}` : ""} closed, and ${plural(reset, "connection")} reset`,
    };
  },
};

const sinkUp: StepDeclaration = {
  description: "The sink's port opens again.",
  reads: [],
  leavesSink: "up",
  async run(context) {
    const { silentMs } = await context.receiver.call("bringUp");
    const others = context.outputsStandAlone ? context.outputsFor() : [];
    const stopped = others.filter((name) => (silentMs[name] ?? 0) > context.waits.stoppedMs);
    if (stopped[0] !== undefined) {
      const seconds = Math.round((silentMs[stopped[0]] ?? 0) / 1000);
      throw new SubjectFailure(
        `The output that was down stopped ${stopped.join(" and ")} too: no event arrived there in the last ${seconds} s of the outage.`,
      );
    }
    return { confirmed: true, evidence: "the port opened again" };
  },
};

const stall: StepDeclaration = {
  description: "The sink stops reading for `delay`.",
  needs: { what: "a sink that reads a stream", isMet: (_, sink) => sink.transport === "stream" },
  reads: ["delay", "output"],
  lastsForDelay: true,
  // Under a memory limit, it lasts until the subject stops reading or has read more than fits, however slow the host.
  async run(context, { delay, output }) {
    const { generator, receiver, load, memoryLimitBytes = 0 } = context;
    const before = await generator.call("usage");
    await receiver.call("stall", { output, stalled: true });
    await context.wait(delay);
    let after = await generator.call("usage");
    const mostEvents = load.rate === "max" ? memoryLimitBytes / load.eventBytes : 0;
    const deadlineMs = context.nowMs() + LONGEST_STALL_MS;
    for (let isReading = true; isReading && after.eventsSent - before.eventsSent < mostEvents; ) {
      const { eventsSent } = after;
      const hasEnded = await context.wait(STILL_MS);
      after = await generator.call("usage");
      isReading = after.eventsSent > eventsSent && !hasEnded && context.nowMs() < deadlineMs;
    }
    const { connections } = await receiver.call("stall", { output, stalled: false });
    const taken = plural(after.eventsSent - before.eventsSent, "more event");
    const evidence = `${plural(connections, "connection")} went unread, while the subject took ${taken}`;
    return { confirmed: connections > 0, evidence };
  },
};

const catchUp: StepDeclaration = {
  description: "The load goes on until the subject is no more than `delay` behind it, or has stopped gaining on it.",
  reads: ["delay"],
  isForCasesOnly: true,
  async run(context, { delay }) {
    const { generator, load, waits } = context;
    const { rate } = load;
    if (rate === "max") return { confirmed: false, evidence: "at full speed, no subject catches up" };
    const startMs = context.nowMs();
    let [least, leastAtMs] = [Number.POSITIVE_INFINITY, startMs];
    for (; !(await context.wait(CATCH_UP_POLL_MS)); ) {
      const [{ balance }, { lanes, unsent }] = [await context.report(), await generator.call("sent")];
      const written = lanes.reduce((sum, lane) => sum + lane.confirmed, 0);
      const behind = (balance.missing * written) / Math.max(1, balance.sent) + unsent;
      const evidence = `after ${inSeconds(context.nowMs() - startMs)} it was ${plural(Math.round(behind), "event")} behind`;
      if (behind <= (rate * delay) / 1000) return { confirmed: true, evidence };
      if (behind < least - rate) [least, leastAtMs] = [behind, context.nowMs()];
      const mayBackOff = (context.progress.retryWithinMs ?? 0) > 0;
      if (!mayBackOff && context.nowMs() - leastAtMs > waits.quietMs)
        return { confirmed: true, evidence: `${evidence}, and no longer gaining` };
    }
    return ENDED;
  },
};

const apiDown: StepDeclaration = {
  description: "The ports of Kubernetes's API and of the kubelet close for `for`. Only `check` serves those.",
  reads: ["for", "overlap"],
  service: "kubernetes",
  async run(context, { for: forMs = 0 }) {
    const { listeners } = await context.receiver.call("setService", { kind: "kubernetes", isDown: true });
    await context.wait(forMs);
    await context.receiver.call("setService", { kind: "kubernetes", isDown: false });
    return {
      confirmed: listeners > 0,
      evidence: `${plural(listeners, "port")} of Kubernetes closed, and opened again`,
    };
  },
};

export const SINK_STEPS = { "sink-down": sinkDown, "sink-up": sinkUp, "catch-up": catchUp, stall, "api-down": apiDown };
