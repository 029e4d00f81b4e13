// Lines and files that are not as tidy as Weir's usual ones.
import { plural } from "../results/format.ts";
import { atRest, inSeconds } from "./flow.ts";
import { poll } from "./poll.ts";
import { CONTAINERS, type Need, type StepDeclaration } from "./step.ts";

const PLAIN_FILES: Need = {
  what: "a source of plain files",
  isMet: (source) => source.transport === "files" && !source.lanesAreContainers,
};

const splitLine: StepDeclaration = {
  description: "On each lane, a line is written in two parts, `delay` apart.",
  reads: ["delay"],
  needs: { what: "a source of bare lines", isMet: (source) => source.sendsLines && !source.lanesAreContainers },
  lastsForDelay: true,
  worksWhileDown: true,
  alone: "core",
  async run(context, { delay }) {
    const split = context.generator.start("splitLines", { gapMs: delay });
    await context.wait(delay + context.patienceMs(), () => split.done);
    const evidence = split.done
      ? `each lane wrote a line in two parts, ${inSeconds(delay)} apart`
      : "some lane could not write";
    return { confirmed: split.done, evidence };
  },
};

const lastLine: StepDeclaration = {
  description:
    "Each file's last line has no line end. After 10 s the file is renamed, and a new one takes its place. The old one is deleted once that line has come, or after 30 s.",
  reads: [],
  needs: PLAIN_FILES,
  alone: "search",
  async run(context) {
    const { generator, receiver, waits, fileLanes } = context;
    const ended = generator.start("actOnFiles", { how: "last-line", restMs: waits.recordEndMs });
    await context.wait(waits.recordEndMs + context.patienceMs(), () => ended.done);
    const { lanes } = await generator.call("sent");
    await poll(context, waits.quietMs, async () => (await receiver.call("ledgerReport", lanes)).balance.missing === 0);
    const { files = 0 } = await generator.call("actOnFiles", { how: "delete-finished" });
    return {
      confirmed: files === fileLanes,
      evidence: `${files} of ${plural(fileLanes, "file")} ended with no line end`,
    };
  },
};

const truncateKeepOffset: StepDeclaration = {
  description:
    "Each file is emptied, and after `delay` its writer goes on at its old offset, which leaves zero bytes before the next line.",
  reads: ["delay"],
  needs: PLAIN_FILES,
  strays: ["zeros"],
  lastsForDelay: true,
  alone: "search",
  run: (context, { delay }) =>
    atRest(context, async () => {
      await context.allowRepeats();
      const { files = 0, bytes = 0 } = await context.generator.call("actOnFiles", { how: "truncate-keep-offset" });
      await context.wait(delay);
      const evidence = `${files} of ${plural(context.fileLanes, "file")} went on after ${plural(bytes, "zero byte")}`;
      return { confirmed: files === context.fileLanes, evidence };
    }),
};

const sameHeader: StepDeclaration = {
  description:
    "Twice, `delay` apart, each file is renamed, and the new one begins with the same header line of 1,218 bytes.",
  reads: ["delay"],
  needs: PLAIN_FILES,
  strays: ["header"],
  lastsForDelay: true,
  alone: "search",
  async run(context, { delay }) {
    const replace = () => atRest(context, () => context.generator.call("actOnFiles", { how: "same-header" }));
    const first = await replace();
    await context.wait(delay);
    const files = (first.files ?? 0) + ((await replace()).files ?? 0);
    return { confirmed: files === 2 * context.fileLanes, evidence: `${plural(files, "new file")} began alike` };
  },
};

const localTime: StepDeclaration = {
  description: "From now on, containerd writes the times of a node that is 9 hours east of UTC.",
  reads: [],
  needs: CONTAINERS,
  worksWhileDown: true,
  alone: "search",
  async run({ generator }) {
    const { files = 0 } = await generator.call("actOnFiles", { how: "local-time" });
    return { confirmed: files > 0, evidence: `the times of ${plural(files, "container")} end in +09:00` };
  },
};

export const LINE_STEPS = {
  "split-line": splitLine,
  "last-line": lastLine,
  "truncate-keep-offset": truncateKeepOffset,
  "same-header": sameHeader,
  "local-time": localTime,
};
