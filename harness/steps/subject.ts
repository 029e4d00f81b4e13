import { plural } from "../results/format.ts";
import { poll } from "./poll.ts";
import { ENDED, type Outcome, type StepContext, type StepDeclaration, SubjectFailure } from "./step.ts";

/** The new config may serve while parts of the old one are still closing. */
const HANDOVER_MS = 500;

const AWAY_MS = 200;
/** Between two signals in a row. The first reload is then under way. */
const IN_A_ROW_MS = 50;

async function startAgain(
  context: StepContext,
  signal: NodeJS.Signals,
  graceMs = context.waits.graceMs,
  whileStopped?: () => Promise<void>,
): Promise<Outcome> {
  const stopped = await context.restart(signal, graceMs, whileStopped);
  if (!stopped) return ENDED;
  await context.resume();
  const forced = stopped.wasForced ? ` and ${graceMs / 1000} s` : "";
  return { confirmed: true, evidence: `after ${signal}${forced} it ${stopped.ending}, and started again` };
}

/** An application goes on writing its files while the subject is away. */
export function writingOn(context: StepContext): (() => Promise<void>) | undefined {
  if (context.fileLanes === 0) return undefined;
  return async () => {
    await context.resume();
    await context.wait(AWAY_MS);
  };
}

const restart: StepDeclaration = {
  description:
    "The subject gets SIGTERM, then SIGKILL if `grace` passes (30 s by default), and starts again on the same data.",
  reads: ["grace", "meanwhile", "delay"],
  worksWhileDown: true,
  async run(context, { grace, meanwhile, delay }) {
    await context.pause();
    if (!meanwhile) return startAgain(context, "SIGTERM", grace, writingOn(context));
    await context.drain();
    let replaced = 0;
    const outcome = await startAgain(context, "SIGTERM", grace, async () => {
      replaced = (await context.generator.call("actOnFiles", { how: meanwhile })).files ?? 0;
      await context.resume();
      await context.wait(delay);
    });
    const evidence = `${outcome.evidence}; meanwhile ${plural(replaced, "file")} gave way to a new one on the same inode`;
    return outcome.confirmed ? { confirmed: replaced === context.fileLanes, evidence } : outcome;
  },
};

const kill: StepDeclaration = {
  description: "The subject gets SIGKILL, `delay` after it has read its last event, and starts again on the same data.",
  reads: ["delay"],
  worksWhileDown: true,
  lastsForDelay: true,
  endsAtOnce: true,
  async run(context, { delay }) {
    await context.pause();
    await context.wait(delay);
    return startAgain(context, "SIGKILL", undefined, writingOn(context));
  },
};

const crash: StepDeclaration = {
  description: "The subject gets SIGKILL in mid-flow, with no pause, and starts again on the same data.",
  reads: [],
  needs: {
    what: "a source that acknowledges, writes files, or is a broker",
    isMet: ({ acknowledges, transport }) => acknowledges || transport === "files" || transport === "broker",
  },
  worksWhileDown: true,
  endsAtOnce: true,
  async run(context) {
    const held = (await context.report()).balance.missing;
    const stopped = await context.restart("SIGKILL", context.waits.graceMs);
    if (!stopped) return ENDED;
    const acknowledges = context.sources.some((source) => source.acknowledges);
    if (acknowledges) await context.listening();
    const evidence = `with ${plural(held, acknowledges ? "acknowledged event" : "written event")} undelivered it ${stopped.ending}, and started again`;
    return { confirmed: true, evidence };
  },
};

/** Sends probes until they show that the reload is over, and lets the load go on. `failure` is for a subject that shows none. */
async function awaitReload(context: StepContext, isOver: () => boolean, failure: string): Promise<void> {
  const { generator, waits } = context;
  const startMs = context.nowMs();
  const isDone = async () => isOver();
  // A subject whose requests were being refused may be backing off.
  const isPatient = () =>
    context.nowMs() - startMs < waits.unansweredMs &&
    (context.progress.retryWithinMs ?? Number.NEGATIVE_INFINITY) > -waits.reloadMs;
  while (!(await poll(context, waits.reloadMs, isDone)) && isPatient() && !context.hasEnded);
  if (context.hasEnded) return;
  if (!isOver()) {
    // The probes would keep the drain from ever being quiet.
    generator.start("pause");
    throw new SubjectFailure(`${Math.round((context.nowMs() - startMs) / 1000)} s after SIGHUP, ${failure}.`);
  }
  await context.wait(HANDOVER_MS);
  const paused = generator.start("pause");
  await context.wait(waits.quietMs, () => paused.done);
  await context.resume();
}

const sighup: StepDeclaration = {
  description:
    "The subject gets SIGHUP, `times` in a row, with its config unchanged. After `delay`, events have to flow again.",
  reads: ["times", "rest", "delay"],
  reloads: true,
  lastsForDelay: true,
  alone: "core",
  async run(context, { times = 1, rest = 0, delay }) {
    await context.pause();
    await context.wait(rest);
    if (context.hasEnded) return ENDED;
    for (let sent = 0; sent < times; sent++) {
      await context.allowRepeats();
      await context.signal("SIGHUP");
      await context.wait(IN_A_ROW_MS);
    }
    await context.wait(delay);
    await context.forgetProbes();
    const lanes = (await context.generator.call("sent")).lanes.length;
    context.generator.start("probeEveryLane");
    await awaitReload(
      context,
      () => context.progress.probedLanes >= lanes,
      "the subject had not begun to forward events again",
    );
    const sent = `SIGHUP was sent${times > 1 ? ` ${times} times` : ""}`;
    return {
      confirmed: true,
      evidence: `${sent}, and ${context.hasEnded ? "the subject ended" : "events flowed again"}`,
    };
  },
};

const reload: StepDeclaration = {
  description: "The config gets a new `field.value`, and the subject SIGHUP.",
  reads: ["rest"],
  isForCasesOnly: true,
  reloads: true,
  // The load is paused until a probe shows the new config, so that no event is sent to a listener that is closing.
  async run(context, { rest = 0 }) {
    await context.pause();
    await context.wait(rest);
    await context.changeConfig();
    if (context.hasEnded) return ENDED;
    await context.allowRepeats();
    await context.signal("SIGHUP");
    context.generator.start("probeReload");
    await awaitReload(context, () => context.progress.reloaded, "the output did not show the changed config");
    if (context.hasEnded) return { confirmed: true, evidence: "SIGHUP was sent, and the subject ended" };
    return { confirmed: true, evidence: "after SIGHUP, the output showed the changed config" };
  },
};

export const SUBJECT_STEPS = { restart, kill, crash, reload, sighup };
