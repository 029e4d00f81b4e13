import { addCounts, type Counts } from "../../containers/common/counts.ts";
import type { Rotation } from "../../containers/generator/control.ts";
import { plural } from "../results/format.ts";
import { turnover } from "./leaks.ts";
import { CONTAINERS, type StepDeclaration, WRITES_FILES } from "./step.ts";

/**
 * A rename loses nothing, so it happens at once. A truncation waits for the subject to read the file, then to notice.
 */
function rotation(how: Rotation, description: string): StepDeclaration {
  const truncates = how !== "rename";
  return {
    description,
    reads: truncates ? ["delay"] : [],
    needs: WRITES_FILES,
    worksWhileDown: !truncates,
    async run(context, { delay }) {
      await context.pause();
      if (truncates) await context.drain();
      // What has arrived and is gone cannot be read again.
      if (!(how === "truncate" && context.sources.some(({ lanesAreContainers }) => lanesAreContainers)))
        await context.allowRepeats();
      const { files = 0, bytes = 0 } = await context.generator.call("actOnFiles", { how });
      if (truncates) await context.wait(delay);
      await context.resume();
      const lanes = context.fileLanes;
      const result = truncates ? "became empty" : "gave way to a new one";
      return {
        confirmed: files === lanes,
        evidence: `${files} of ${plural(lanes, "file")}, with ${plural(bytes, "byte")}, ${result}`,
      };
    },
  };
}

const rotate: StepDeclaration = {
  description:
    "The kubelet rotates each container's file, in mid-flow, and between two parts of a long line if one comes.",
  reads: [],
  needs: CONTAINERS,
  worksWhileDown: true,
  async run({ generator, fileLanes }) {
    const { files = 0, bytes = 0, cutLines = 0 } = await generator.call("actOnFiles", { how: "rotate" });
    const cut = cutLines > 0 ? `, ${cutLines} of them inside a line` : "";
    return {
      confirmed: files === fileLanes,
      evidence: `${files} of ${plural(fileLanes, "file")}, with ${plural(bytes, "byte")}, were rotated${cut}`,
    };
  },
};

/** Shorter than the time in which a helper has to answer. */
const CHURN_ROUND_MS = 12_000;

const churn: StepDeclaration = {
  description:
    "For `for`, containers die in the middle of a line and restart, or give way to new pods, every 1 to 4 s. Their files are deleted after `delay`.",
  reads: ["for", "delay", "overlap"],
  needs: CONTAINERS,
  strays: ["unendedLine"],
  worksWhileDown: true,
  async run(context, { for: forMs = 0, delay }) {
    const counts: Counts = {};
    for (let doneMs = 0; doneMs === 0 || (doneMs < forMs && !context.hasEnded); doneMs += CHURN_ROUND_MS) {
      const round = { how: "churn", forMs: Math.min(CHURN_ROUND_MS, forMs - doneMs), keepMs: delay } as const;
      addCounts(counts, await context.generator.call("actOnFiles", round));
    }
    const { newPods = 0, restarts = 0, reusedInodes = 0 } = counts;
    return {
      confirmed: newPods + restarts > 0,
      evidence: `${plural(newPods, "new pod")} and ${plural(restarts, "restart")}, ${reusedInodes} on an inode that had been used`,
    };
  },
};

export const FILE_STEPS = {
  rename: rotation("rename", "Each file is renamed, and a new one takes its place."),
  "copy-truncate": rotation("copy-truncate", "Each file is copied and then emptied. The load goes on after `delay`."),
  truncate: rotation("truncate", "Each file is emptied. The load goes on after `delay`."),
  rotate,
  churn,
  turnover,
};
