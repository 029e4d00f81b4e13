import { plural } from "../results/format.ts";
import { poll } from "./poll.ts";
import type { StepDeclaration } from "./step.ts";

/** Time for a reset to reach the subject before it has anything more to write. */
const RESET_MS = 200;
/** A subject that reads nothing for this long is applying backpressure. */
const STILL_MS = 1000;
const LONGEST_STALL_MS = 120_000;

const sinkDown: StepDeclaration = {
  description: "The sink's port closes, and its connections are reset.",
  reads: [],
  leavesSink: "down",
  async run(context) {
    // On a stream, the subject cannot tell which bytes a reset destroyed, so none may be in flight.
    const isStream = context.sink.transport === "stream";
    if (isStream) {
      await context.pause();
      await context.drain();
      await context.allowRepeats();
    }
    const { reset } = await context.receiver.call("closePort");
    if (isStream) {
      await context.wait(RESET_MS);
      await context.resume();
    }
    return { confirmed: true, evidence: `the port closed, and ${plural(reset, "connection")} reset` };
  },
};

const sinkUp: StepDeclaration = {
  description: "The sink's port opens again.",
  reads: [],
  leavesSink: "up",
  async run({ receiver }) {
    await receiver.call("openPort");
    return { confirmed: true, evidence: "the port opened again" };
  },
};

const stall: StepDeclaration = {
  description: "The sink stops reading for `delay`.",
  needs: { what: "a sink that reads a stream", isMet: (_, sink) => sink.transport === "stream" },
  reads: ["delay"],
  lastsForDelay: true,
  // Under a memory limit, it lasts until the subject stops reading or has read more than fits, however slow the host.
  async run(context, { delay }) {
    const { generator, receiver, load, memoryLimitBytes = 0 } = context;
    const before = await generator.call("usage");
    await receiver.call("stall", true);
    await context.wait(delay);
    let after = await generator.call("usage");
    const mostEvents = load.rate === "max" ? memoryLimitBytes / load.eventBytes : 0;
    const deadlineMs = performance.now() + LONGEST_STALL_MS;
    for (let isReading = true; isReading && after.eventsSent - before.eventsSent < mostEvents; ) {
      const { eventsSent } = after;
      const hasEnded = await context.wait(STILL_MS);
      after = await generator.call("usage");
      isReading = after.eventsSent > eventsSent && !hasEnded && performance.now() < deadlineMs;
    }
    const { connections } = await receiver.call("stall", false);
    const taken = plural(after.eventsSent - before.eventsSent, "more event");
    const evidence = `${plural(connections, "connection")} went unread, while the subject took ${taken}`;
    return { confirmed: connections > 0, evidence };
  },
};

const deleteStream: StepDeclaration = {
  description:
    "The log stream is deleted. Unless the subject creates it again, the harness does, `delay` after the first refused write.",
  reads: ["delay"],
  needs: { what: "a CloudWatch sink", isMet: (_, sink) => sink.endpoint !== undefined },
  async run(context, { delay }) {
    const { receiver } = context;
    const refusals = async () => (await context.report()).notes["delete-stream"] ?? 0;
    const isBack = async () => (await receiver.call("logStream", "check")).existed;
    const before = await refusals();
    await receiver.call("logStream", "delete");
    const wasNoticed = await poll(context, context.patienceMs(), async () => (await refusals()) > before || isBack());
    if (wasNoticed) await poll(context, delay, isBack);
    const { existed } = await receiver.call("logStream", "create");
    const refused = (await refusals()) - before;
    const creator = existed ? "subject" : "harness";
    return {
      confirmed: existed || refused > 0,
      evidence: `${plural(refused, "request")} found no stream, and the ${creator} created it again`,
    };
  },
};

export const SINK_STEPS = { "sink-down": sinkDown, "sink-up": sinkUp, stall, "delete-stream": deleteStream };
