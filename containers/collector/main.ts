import { helperChannel } from "../common/channel.ts";
import type { CollectorCalls, Target } from "./control.ts";
import { readDescriptors } from "./descriptors.ts";
import { readDiskUse } from "./disk-use.ts";
import { FolderWatch } from "./folder.ts";
import { readMachine } from "./machine.ts";
import { Meter } from "./meter.ts";
import { listeningPorts, readPort } from "./sockets.ts";

/** Readings between samples track the tree's peak memory, and find a child before it is orphaned. */
const READING_INTERVAL_MS = 200;

let watched: { target: Target; meter: Meter } | undefined;
let folder: FolderWatch | undefined;
setInterval(() => {
  watched?.meter.read();
  folder?.read();
}, READING_INTERVAL_MS);

function subject() {
  if (!watched) throw new Error("the collector has not been told what to watch");
  return watched;
}

helperChannel<Record<never, never>, CollectorCalls>().answer({
  machine: () => readMachine(),
  watch(target) {
    watched = { target, meter: new Meter(target) };
    watched.meter.read();
  },
  watchFolder(path) {
    const { pid, isolated, hasOwnMounts } = subject().target;
    folder = new FolderWatch(isolated || hasOwnMounts ? `/proc/${pid}/root${path}` : path);
  },
  sample: () => ({ ...subject().meter.sample(), folderWrittenBytes: folder?.read() }),
  descriptors: () => readDescriptors(subject().meter.pids),
  diskUse: (query) => readDiskUse(subject().target, subject().meter.pids, query),
  listening: () => listeningPorts(subject().target.pid),
  port: (port) => readPort(subject().target.pid, port),
});
