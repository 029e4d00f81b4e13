import { plural } from "../results/format.ts";
import { type Outcome, type StepContext, type StepDeclaration, SubjectFailure } from "./step.ts";

/** The new config may serve while parts of the old one are still closing. */
const HANDOVER_MS = 500;

const AWAY_MS = 200;
const ENDED = { confirmed: false, evidence: "the subject had ended" };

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
function writingOn(context: StepContext): (() => Promise<void>) | undefined {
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

const reload: StepDeclaration = {
  description: "The config gets a new `field.value`, and the subject SIGHUP.",
  reads: [],
  isForCasesOnly: true,
  // The load is paused until a probe shows the new config, so that no event is sent to a listener that is closing.
  async run(context) {
    const { generator, waits } = context;
    await context.pause();
    await context.changeConfig();
    if (context.hasEnded) return ENDED;
    await context.allowRepeats();
    await context.signal("SIGHUP");
    generator.start("probeReload");
    if (!(await context.wait(waits.reloadMs, () => context.progress.reloaded))) {
      // The probes would keep the drain from ever being quiet.
      generator.start("pause");
      throw new SubjectFailure(
        `${Math.round(waits.reloadMs / 1000)} s after SIGHUP, the output did not show the changed config.`,
      );
    }
    if (context.hasEnded) return { confirmed: true, evidence: "SIGHUP was sent, and the subject ended" };
    await context.wait(HANDOVER_MS);
    const paused = generator.start("pause");
    await context.wait(waits.quietMs, () => paused.done);
    await context.resume();
    return { confirmed: true, evidence: "after SIGHUP, the output showed the changed config" };
  },
};

export const SUBJECT_STEPS = { restart, kill, crash, reload };
