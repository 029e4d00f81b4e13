// Whether a subject keeps something for each file that it has ever read.
import { formatCount, megabytes, plural } from "../results/format.ts";
import { poll } from "./poll.ts";
import { type Holdings, type StepContext, type StepDeclaration, SubjectFailure, WRITES_FILES } from "./step.ts";

/** A round stays within CloudWatch's quota on new streams. */
const ROUND = { files: 150, forMs: 5000 };
/** After the first, in which pools grow to their working size. The most leave room for a heap that grows in steps. */
const [LEAST_ROUNDS, MOST_ROUNDS] = [2, 6];
/** After the files are deleted, and the longest wait for their descriptors to close. */
const [LEAST_REST_MS, MOST_REST_MS] = [2000, 8000];

/** Less growth than this, for each file, is noise. */
const LEAKS = { total: 0.1, memoryBytes: 48 * 1024 };
type Resource = keyof typeof LEAKS;

const hasGrown = (resource: Resource, from: Holdings, to: Holdings, files: number) =>
  to[resource] - from[resource] >= LEAKS[resource] * files;

/** What has grown with the number of files since the first reading, and was still growing over the last two rounds. */
export function stillGrowing(readings: Holdings[], filesPerRound: number): Resource[] {
  const [first, earlier, last] = [readings[0], readings.at(-1 - LEAST_ROUNDS), readings.at(-1)] as [
    Holdings,
    Holdings,
    Holdings,
  ];
  return (Object.keys(LEAKS) as Resource[]).filter(
    (resource) =>
      hasGrown(resource, first, last, (readings.length - 1) * filesPerRound) &&
      hasGrown(resource, earlier, last, LEAST_ROUNDS * filesPerRound),
  );
}

function describeChange(from: Holdings, to: Holdings): Record<Resource, string> {
  const more = (name: "deletedFiles" | "sockets", what: string) =>
    to[name] > from[name] ? plural(to[name] - from[name], what) : [];
  const kinds = [more("deletedFiles", "deleted file"), more("sockets", "socket")].flat().join(" and ");
  return {
    total: `its descriptors went from ${formatCount(from.total)} to ${formatCount(to.total)}${kinds && ` (${kinds} more)`}`,
    memoryBytes: `its memory went from ${megabytes(from.memoryBytes)} to ${megabytes(to.memoryBytes)} MB`,
  };
}

/** Runs the load for a round, and then reads the subject at rest. The load stays paused. */
async function round(context: StepContext, filesPerLane: number, usual?: Holdings): Promise<Holdings | undefined> {
  const { generator } = context;
  await context.resume();
  if (filesPerLane > 0)
    await generator.call("actOnFiles", { how: "turnover", files: filesPerLane, forMs: ROUND.forMs });
  else await context.wait(ROUND.forMs);
  await context.pause();
  // A file is deleted only once it has been read, so that a subject that looks for files seldom loses nothing.
  await context.drain();
  await generator.call("actOnFiles", { how: "delete-finished" });
  await context.wait(LEAST_REST_MS);
  await poll(context, MOST_REST_MS - LEAST_REST_MS, async () => {
    const now = await context.holdings();
    return !now || (usual ? !hasGrown("total", usual, now, ROUND.files) : now.deletedFiles === 0);
  });
  return context.holdings();
}

/** Of the resources that are `growing`: those that do not grow as fast with the load alone, and are not freed later. */
async function leaked(context: StepContext, growing: Resource[], readings: Holdings[]): Promise<Resource[]> {
  const [first, last] = [readings[0], readings.at(-1)] as [Holdings, Holdings];
  const half = (resource: Resource) => (last[resource] - first[resource]) / 2;
  let control: Holdings | undefined;
  for (let rounds = 0; rounds < LEAST_ROUNDS; rounds++) control = await round(context, 0, last);
  const share = LEAST_ROUNDS / (readings.length - 1);
  let left = growing.filter((resource) => control && control[resource] - last[resource] < share * half(resource));
  await poll(context, context.waits.leakMs, async () => {
    const now = await context.holdings();
    left = left.filter((resource) => now && now[resource] - first[resource] > half(resource));
    return left.length === 0;
  });
  return left;
}

export const turnover: StepDeclaration = {
  description:
    "In rounds of 150, containers or files come, are read, and are deleted. The subject's descriptors and memory, at rest, must not grow with their number.",
  reads: [],
  needs: WRITES_FILES,
  alone: "core",
  async run(context) {
    const filesPerLane = Math.ceil(ROUND.files / context.fileLanes);
    const filesPerRound = filesPerLane * context.fileLanes;
    const readings: Holdings[] = [];
    let growing: Resource[] = [];
    while (readings.length <= LEAST_ROUNDS || (growing.length > 0 && readings.length <= MOST_ROUNDS)) {
      const reading = await round(context, filesPerLane, readings[0]);
      if (!reading) {
        return {
          confirmed: false,
          evidence: context.hasEnded ? "the subject ended" : "this host does not show what the subject holds",
        };
      }
      if (readings.push(reading) > LEAST_ROUNDS) growing = stillGrowing(readings, filesPerRound);
    }
    const leaks = growing.length > 0 ? await leaked(context, growing, readings) : [];
    await context.resume();
    const changes = describeChange(readings[0] as Holdings, readings.at(-1) as Holdings);
    const over = `${plural((readings.length - 1) * filesPerRound, "file")} came and went`;
    const said = (resources: Resource[]) => resources.map((resource) => changes[resource]).join(", and ");
    if (leaks.length > 0) {
      const rest = Math.round(context.waits.leakMs / 1000);
      throw new SubjectFailure(
        `The subject leaks. While ${over}, ${said(leaks)}. It did not give that back in ${rest} s of rest.`,
      );
    }
    const remark =
      growing.length > 0 && `while ${over}, ${said(growing)}, which it gave back later or took without new files too`;
    return { confirmed: true, evidence: `${over}: ${said(["total", "memoryBytes"])}`, ...(remark && { remark }) };
  },
};
