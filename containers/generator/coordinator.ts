import { mkdirSync } from "node:fs";
import type { Handlers } from "../common/channel.ts";
import { addCounts } from "../common/counts.ts";
import { poolUsage, spawnWorkers, type Worker, type WorkerMain } from "../common/worker-pool.ts";
import { loadSource } from "../protocols/loaders.ts";
import { sourceTraits } from "../protocols/registry.ts";
import type { GeneratorCalls, GeneratorSpec, WorkerCalls } from "./control.ts";
import { watchDisk } from "./disk-watch.ts";
import { fillDisks } from "./fill-disks.ts";
import { type Feed, Generator } from "./generator.ts";
import { StateFiles } from "./state-files.ts";
import { showsUnsyncedPages } from "./unsynced-pages.ts";

type None = Record<never, never>;

/** One worker: a generator for some of the lanes. */
export const generatorWorker: WorkerMain<WorkerCalls, None> = (coordinator) => {
  let generator: Generator;
  coordinator.answer({
    configure: async ({ spec, worker, workers }) => {
      const feeds: Feed[] = [];
      let lanes = 0;
      for (const input of spec.inputs) {
        const source = (await loadSource[input.kind]()).open({ ...spec, source: input, lanes: input.lanes });
        const ids = Array.from({ length: input.lanes }, (_, index) => lanes + index);
        feeds.push({
          source,
          lineForm: input.lineForm,
          firstLane: lanes,
          laneIds: ids.filter((id) => id % workers === worker),
        });
        lanes += input.lanes;
      }
      generator = new Generator({ ...spec, lanes }, feeds);
    },
    createFiles: () => generator.createFiles(),
    sendLines: (lines) => generator.sendLines(lines),
    probe: async () => void (await generator.probe()),
    endProbes: () => generator.endProbes(),
    stop: () => generator.stop(),
    pause: () => generator.pause(),
    probeReload: async () => void (await generator.probeReload()),
    probeEveryLane: async () => void (await generator.probeEveryLane()),
    resume: () => generator.resume(),
    actOnFiles: (action) => generator.actOnFiles(action),
    splitLines: async ({ gapMs }) => void (await generator.splitLines(gapMs)),
    ownPaths: () => generator.ownPaths,
    load: ({ epochMs, untilMs }) => generator.load(epochMs, untilMs ?? Number.POSITIVE_INFINITY),
    endAt: (untilMs) => generator.endAt(untilMs),
    // The receiver may report before there is a generator to tell.
    feedback: (feedback) => generator?.feedback(feedback),
    sent: () => generator.sent(),
    usage: () => generator.usage(),
  });
  return {};
};

/** Assigns lanes to workers round-robin, forwards calls to them, and merges their answers. */
export function coordinator(): Handlers<GeneratorCalls> {
  let workers: Worker<WorkerCalls, None>[] = [];
  let lanes = 0;
  let folders: string[] = [];
  let diskWasFull = () => false;
  let state: StateFiles;
  let freeDisks: () => Promise<unknown>;
  const ask = <T>(question: (channel: (typeof workers)[number]["channel"], worker: number) => Promise<T>) =>
    Promise.all(workers.map(({ channel }, worker) => question(channel, worker)));
  const order =
    (call: "probe" | "endProbes" | "stop" | "pause" | "probeReload" | "probeEveryLane" | "resume") => async () =>
      void (await ask((channel) => channel.call(call)));
  const ownPaths = async () => (await ask((channel) => channel.call("ownPaths"))).flat();
  return {
    async configure(spec: GeneratorSpec) {
      diskWasFull = watchDisk(spec.inputs[0]?.dir ?? "");
      folders = spec.inputs.filter(({ kind }) => sourceTraits(kind).transport === "files").map(({ dir }) => dir);
      lanes = spec.inputs.reduce((sum, input) => sum + input.lanes, 0);
      workers = spawnWorkers(Math.min(spec.workers, lanes), generatorWorker);
      await ask((channel, worker) => channel.call("configure", { spec, worker, workers: workers.length }));
    },
    async createFiles() {
      for (const folder of folders) mkdirSync(folder, { recursive: true });
      await ask((channel) => channel.call("createFiles"));
    },
    sendLines: async (lines) => void (await ask((channel) => channel.call("sendLines", lines))),
    probe: order("probe"),
    endProbes: order("endProbes"),
    stop: order("stop"),
    pause: order("pause"),
    probeReload: order("probeReload"),
    probeEveryLane: order("probeEveryLane"),
    resume: order("resume"),
    actOnFiles: async (action) => addCounts({}, ...(await ask((channel) => channel.call("actOnFiles", action)))),
    splitLines: async (split) => void (await ask((channel) => channel.call("splitLines", split))),
    ownPaths,
    async markState(dirs) {
      state = new StateFiles(dirs, await ownPaths());
      return dirs.every(showsUnsyncedPages);
    },
    lookAtState: () => state.noteSynced(),
    damageState: (damage) => state.damage(damage),
    async fillDisks(dirs) {
      freeDisks = await fillDisks(dirs);
    },
    freeDisks: async () => void (await freeDisks()),
    diskWasFull: () => diskWasFull(),
    load: async (span) => void (await ask((channel) => channel.call("load", span))),
    endAt: async (untilMs) => void (await ask((channel) => channel.call("endAt", untilMs))),
    feedback(feedback) {
      for (const { channel } of workers) channel.tell("feedback", feedback);
    },
    async sent() {
      const shares = await ask((channel) => channel.call("sent"));
      const laneAt = (id: number) => shares[id % workers.length]?.lanes[Math.floor(id / workers.length)] ?? [];
      return {
        lanes: Array.from({ length: lanes }, (_, id) => laneAt(id)).flat(),
        excluded: shares.reduce((sum, share) => sum + share.excluded, 0),
        wholeMix: shares.some((share) => share.wholeMix),
        connected: shares.every((share) => share.connected),
        probes: shares.reduce((sum, share) => sum + share.probes, 0),
        unsent: shares.reduce((sum, share) => sum + share.unsent, 0),
        refusals: addCounts({}, ...shares.map((share) => share.refusals)),
      };
    },
    async usage() {
      const shares = await ask((channel) => channel.call("usage"));
      return {
        ...poolUsage(shares),
        blockedSeconds: shares.reduce((sum, share) => sum + share.blockedSeconds, 0),
        heldSeconds: shares.reduce((sum, share) => sum + share.heldSeconds, 0),
        starvedSeconds: shares.reduce((sum, share) => sum + share.starvedSeconds, 0),
        eventsSent: shares.reduce((sum, share) => sum + share.eventsSent, 0),
        behindSeconds: Math.max(...shares.map((share) => share.behindSeconds)),
      };
    },
  };
}
