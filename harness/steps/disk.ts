import type { LaneSent } from "../../containers/events/ledger.ts";
import type { Damaged } from "../../containers/generator/control.ts";
import { plural } from "../results/format.ts";
import { inSeconds } from "./flow.ts";
import { withNoHostSync } from "./host-sync.ts";
import { poll } from "./poll.ts";
import { ENDED, type StepContext, type StepDeclaration } from "./step.ts";
import { writingOn } from "./subject.ts";

/** The events of this long are at risk, and as many before them, which the subject may have been slow to write. */
const UNSYNCED_MS = 1000;
/** The host may write all files out meanwhile, as Docker does whenever a container ends. */
const MOST_TRIES = 6;
const FILES_NAMED = 3;

function describe({ files, bytes, synced }: Damaged, verb: string): string {
  const named = files.slice(0, FILES_NAMED).join(", ") + (files.length > FILES_NAMED ? ", ..." : "");
  const spared = synced > 0 ? `${plural(synced, "file")} had been synced` : "";
  if (files.length === 0) return `no byte could be damaged: ${spared || "the subject had added none to its files"}`;
  return `the newest ${plural(bytes, "byte")} of ${plural(files.length, "file")} (${named}) were ${verb}${spared && `, and ${spared}`}`;
}

/** Runs the load and pauses it. Returns where the events at risk begin, or why it is unknown what the subject synced. */
async function writeUnsynced(context: StepContext, delay: number): Promise<LaneSent[] | string> {
  const { generator } = context;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    if (tries > 0) await context.resume();
    const { lanes } = await generator.call("sent");
    await context.wait(UNSYNCED_MS);
    if (!(await generator.call("markState", context.stateDirs)))
      return "this host does not show which bytes are on disk. It needs Linux, and TMPDIR or Docker's volumes on a disk";
    await context.wait(UNSYNCED_MS);
    await context.pause();
    await context.wait(delay);
    if (await generator.call("lookAtState")) return lanes;
  }
  return `the host wrote all files out by itself, ${MOST_TRIES} times in a row. Docker does that whenever a container ends, so run it on a host with no other containers`;
}

const powerCut: StepDeclaration = {
  description:
    "Like `kill`, and the newest bytes that the subject has not synced in each of its files are zeroed or cut off, as `damage` says. It may lose the last 2 s of a damaged buffer.",
  reads: ["damage", "delay"],
  setup: "state",
  strays: ["zeros", "cutRecord"],
  worksWhileDown: true,
  lastsForDelay: true,
  endsAtOnce: true,
  alone: "core",
  async run(context, { damage = "zero", delay }) {
    const { generator, receiver } = context;
    const from = await withNoHostSync(() => writeUnsynced(context, delay));
    if (typeof from === "string") return { confirmed: false, evidence: from };
    const { lanes: to } = await generator.call("sent");
    let evidence = "";
    const stopped = await context.restart("SIGKILL", context.waits.graceMs, async () => {
      const damaged = await generator.call("damageState", damage);
      if (damaged.hasGrown) await receiver.call("mayBeDamaged", { from, to });
      evidence = describe(damaged, damage === "cut" ? "cut off" : "zeroed");
      await writingOn(context)?.();
    });
    if (!stopped) return ENDED;
    await context.resume();
    return { confirmed: true, evidence: `the subject was killed, and ${evidence}` };
  },
};

const diskFull: StepDeclaration = {
  description:
    "The file system of the subject's own files is full for `for`. A subject that exits meanwhile is started again afterwards.",
  reads: ["for"],
  setup: "small-disk",
  strays: ["cutRecord"],
  worksWhileDown: true,
  alone: "search",
  async run(context, { for: forMs = 0 }) {
    const { generator } = context;
    const sent = async () => (await generator.call("usage")).eventsSent;
    let offered = 0;
    const ending = await context.supervise(async (hasExited) => {
      await generator.call("fillDisks", context.stateDirs);
      const before = await sent();
      await context.wait(forMs);
      offered = (await sent()) - before;
      await generator.call("freeDisks");
      // One that has begun to shut down takes no more events, and may be slow to exit.
      const atEnd = await sent();
      await poll(context, context.patienceMs(), async () => hasExited() || (await sent()) > atEnd);
    });
    const remark = ending && `it ${ending} while its disk was full, and was started again`;
    const evidence = `the disk was full for ${inSeconds(forMs)}, in which ${plural(offered, "event")} were sent`;
    return { confirmed: true, evidence: remark ? `${evidence}; ${remark}` : evidence, ...(remark && { remark }) };
  },
};

export const DISK_STEPS = { "power-cut": powerCut, "disk-full": diskFull };
