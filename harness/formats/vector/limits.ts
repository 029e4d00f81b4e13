import { sum } from "simple-statistics";
import { type BufferLimit, DOUBT, diskCost, type OutageModel, roundedUp } from "../limits.ts";
import type { Setting } from "../setting.ts";
import { type Table, textAt, valueAt } from "../values.ts";
import { dataDirIn } from "./cures.ts";

const LEAST_DISK_BYTES = 268_435_488;
/** A disk buffer keeps one data file of this size free. */
const DATA_FILE_BYTES = 2 ** 27;

const fibonacci = (index: number) => Math.round(((1 + Math.sqrt(5)) / 2) ** index / Math.sqrt(5));

export function outageModel(root: Table): OutageModel {
  const stagesOf = (output: string) => [valueAt(root, "sinks", output, "buffer") ?? {}].flat();
  const request = (output: string, key: string) => textAt(root, "sinks", output, "request", key);

  return {
    limitsOf(_input, output, { outputEventsPerSecond, copies, ...traffic }) {
      const stage = stagesOf(output).at(-1);
      const [size, events = "500"] = [textAt(stage, "max_size"), textAt(stage, "max_events")];
      const isOnDisk = textAt(stage, "type") === "disk";
      const bytesPerSecond =
        ((isOnDisk ? traffic.diskBytesPerEvent : traffic.memoryBytesPerEvent) / copies) * outputEventsPerSecond;
      const buffer: Omit<BufferLimit, "blocks"> = size
        ? {
            setting: `buffer.max_size ${size}`,
            fullAfterSeconds: (Number(size) - (isOnDisk ? DATA_FILE_BYTES : 0)) / bytesPerSecond,
            doubt: isOnDisk ? DOUBT.measured : DOUBT.guessed,
          }
        : {
            setting: `buffer.max_events ${events}`,
            fullAfterSeconds: Number(events) / outputEventsPerSecond,
            doubt: DOUBT.counted,
          };
      const [first, cap] = [
        Number(request(output, "retry_initial_backoff_secs") ?? 1),
        Number(request(output, "retry_max_duration_secs") ?? 30),
      ];
      const attempts = request(output, "retry_attempts");
      return {
        retry: {
          waitSeconds: (retry) => [0, Math.min(cap, first * fibonacci(Math.min(retry, 40)))],
          batches: 1,
          limit:
            attempts === undefined
              ? undefined
              : { setting: `request.retry_attempts ${attempts}`, retries: Number(attempts) },
        },
        buffers: [{ ...buffer, blocks: textAt(stage, "when_full") !== "drop_newest" }],
      };
    },

    settingsFor({ seconds, outputs, eventBytes, stateFolder }) {
      const names = [...outputs.keys()];
      const bytesFor = (name: string) =>
        Math.max(LEAST_DISK_BYTES, roundedUp(DATA_FILE_BYTES + (outputs.get(name) ?? 0) * seconds * eventBytes));
      const hasRoom = (name: string) =>
        stagesOf(name).some(
          (stage) => textAt(stage, "type") === "disk" && Number(textAt(stage, "max_size")) >= bytesFor(name),
        );
      const buffers = names
        .filter((name) => !hasRoom(name))
        .map(
          (name): Setting => ({
            path: ["sinks", name, "buffer"],
            value: { type: "disk", max_size: bytesFor(name), when_full: "block" },
          }),
        );
      return [
        {
          text: "Retry without a limit.",
          cost: "",
          settings: names.flatMap((name) =>
            request(name, "retry_attempts")
              ? { path: ["sinks", name, "request", "retry_attempts"], value: 1_000_000 }
              : [],
          ),
        },
        {
          text: "Buffer on disk, with room for the outage.",
          cost: diskCost(sum(names.map(bytesFor))),
          settings: stateFolder && buffers.length > 0 ? [...dataDirIn(root, stateFolder), ...buffers] : [],
        },
      ];
    },
  };
}
