import { sum } from "simple-statistics";
import { withNeeds } from "../cures.ts";
import {
  type BufferLimit,
  backoff,
  DOUBT,
  diskCost,
  type OutageModel,
  type RetryPolicy,
  roundedUp,
} from "../limits.ts";
import type { Setting } from "../setting.ts";
import { isOn, secondsOf, type Table, textAt, valueAt } from "../values.ts";
import { typeOf } from "./components.ts";
import { storageIn } from "./cures.ts";
import { pipelinesOf } from "./pipelines.ts";

/** A receiver of lines passes them on in hundreds, or when it has waited this long. */
const EMITTER = { events: 100, seconds: 0.2 };
/** These take a refusal for a sign to hold their sender back. */
const TELLS_SENDER = ["otlp"];
/** The queue is made this much longer than the outage needs. */
const SPARE = 1.5;

export function outageModel(root: Table): OutageModel {
  const pipelines = Object.values(pipelinesOf(root, true));
  const processorOf = (output: string, type: string) => {
    const ids = pipelines.filter(({ exporters }) => exporters.includes(output)).flatMap(({ processors }) => processors);
    const id = ids.find((each) => typeOf(each) === type);
    return id === undefined ? undefined : (key: string) => textAt(root, "processors", id, key);
  };
  const settingsOf = (output: string, group: string) => (key: string) => textAt(root, "exporters", output, group, key);

  function retryOf(output: string): RetryPolicy {
    const [get, queue] = [settingsOf(output, "retry_on_failure"), settingsOf(output, "sending_queue")];
    const seconds = (key: string, usual: string) => secondsOf(get(key) ?? usual);
    const [factor, jitter] = [Number(get("multiplier") ?? 1.5), Number(get("randomization_factor") ?? 0.5)];
    const elapsed = seconds("max_elapsed_time", "5m");
    const byTime =
      elapsed > 0
        ? { setting: `retry_on_failure.max_elapsed_time ${get("max_elapsed_time") ?? "5m"}`, seconds: elapsed }
        : undefined;
    const byCount = { setting: "retry.max_retries", retries: Number(settingsOf(output, "retry")("max_retries") ?? 2) };
    if (typeOf(output) === "elasticsearch")
      return { waitSeconds: backoff(0.1, 2, 60, 0.5), batches: 10, limit: byCount };
    return {
      waitSeconds: backoff(seconds("initial_interval", "5s"), factor, seconds("max_interval", "30s"), jitter),
      batches: Number(queue("num_consumers") ?? (typeOf(output) === "awscloudwatchlogs" ? 1 : 10)),
      limit: get("enabled") === "false" ? { setting: "retry_on_failure.enabled false", retries: 0 } : byTime,
    };
  }

  /** How many entries a second reach the output's queue, in the unit that its size counts. */
  function entriesPerSecond(output: string, eventsPerSecond: number, eventBytes: number): number {
    const sizer = settingsOf(output, "sending_queue")("sizer");
    if (sizer === "items" || sizer === "bytes") return eventsPerSecond * (sizer === "bytes" ? eventBytes : 1);
    const batch = processorOf(output, "batch");
    const [events, seconds] = batch
      ? [
          Number(batch("send_batch_max_size") || batch("send_batch_size") || 8192),
          secondsOf(batch("timeout") ?? "200ms"),
        ]
      : [EMITTER.events, EMITTER.seconds];
    return Math.max(eventsPerSecond / events, Math.min(eventsPerSecond, 1 / seconds));
  }

  return {
    limitsOf(input, output, traffic) {
      const queue = settingsOf(output, "sending_queue");
      const size = queue("enabled") === "false" ? 0 : Number(queue("queue_size") ?? 1000);
      const isOnDisk = queue("storage") !== undefined;
      const storedBytes = (isOnDisk ? traffic.diskBytesPerEvent : traffic.memoryBytesPerEvent) / traffic.copies;
      const eventBytes = Math.max(traffic.eventBytes, Math.min(storedBytes, 2 * traffic.eventBytes));
      const tellsInput =
        TELLS_SENDER.includes(typeOf(input)) || isOn(textAt(root, "receivers", input, "retry_on_failure", "enabled"));
      const buffers: BufferLimit[] = [
        {
          setting: size > 0 ? `sending_queue.queue_size ${size}` : "sending_queue.enabled false",
          fullAfterSeconds: size / entriesPerSecond(output, traffic.outputEventsPerSecond, eventBytes),
          doubt:
            queue("sizer") === "bytes" ? DOUBT.guessed : queue("sizer") === "items" ? DOUBT.counted : DOUBT.measured,
          blocks: size === 0 || isOn(queue("block_on_overflow")) || (tellsInput && !processorOf(output, "batch")),
        },
      ];
      const limiter = processorOf(output, "memorylimiter");
      const limitMib = Number(limiter?.("limit_mib"));
      const softBytes = (limitMib - Number(limiter?.("spike_limit_mib") ?? limitMib / 5)) * 2 ** 20;
      if (softBytes > 0 && !isOnDisk) {
        const bytesPerSecond = traffic.memoryBytesPerEvent * traffic.outputEventsPerSecond;
        const setting = `memory_limiter's limit_mib ${limitMib}`;
        buffers.push({
          setting,
          fullAfterSeconds: softBytes / bytesPerSecond,
          doubt: DOUBT.guessed,
          blocks: tellsInput,
        });
      }
      return { retry: retryOf(output), buffers };
    },

    settingsFor({ seconds, outputs, eventBytes, stateFolder }) {
      const set = (output: string, keys: string[], value: unknown): Setting[] =>
        valueAt(root, "exporters", output, ...keys) === value ? [] : [{ path: ["exporters", output, ...keys], value }];
      const names = [...outputs.keys()];
      const retries = names
        .filter((name) => retryOf(name).limit)
        .flatMap((name) =>
          typeOf(name) === "elasticsearch"
            ? set(name, ["retry", "max_retries"], roundedUp(seconds))
            : [
                ...set(name, ["retry_on_failure", "enabled"], true),
                ...set(name, ["retry_on_failure", "max_elapsed_time"], 0),
              ],
        );
      const { id, settings: storage } = storageIn(root, stateFolder);
      const queues = names.flatMap((name) => {
        const queue = settingsOf(name, "sending_queue");
        const size = roundedUp(SPARE * seconds * entriesPerSecond(name, outputs.get(name) ?? 0, eventBytes));
        return [
          ...set(name, ["sending_queue", "enabled"], true),
          ...(Number(queue("queue_size") ?? 1000) < size ? set(name, ["sending_queue", "queue_size"], size) : []),
          ...(storage && !queue("storage") ? withNeeds(set(name, ["sending_queue", "storage"], id), storage) : []),
        ];
      });
      return [
        { text: "Retry, with no limit in time.", cost: "", settings: retries },
        {
          text: `Give the sending queue room for the outage${storage ? ", on disk" : ""}.`,
          cost: storage ? diskCost(sum([...outputs.values()]) * seconds * eventBytes) : "",
          settings: queues,
        },
      ];
    },
  };
}
