import { join } from "node:path";
import { sum } from "simple-statistics";
import { type BufferLimit, DOUBT, diskCost, type OutageModel, type RetryPolicy, roundedUp } from "../limits.ts";
import type { Setting } from "../setting.ts";
import { isOn, secondsOf } from "../values.ts";
import { bytesOf, IN_LARGER_FILES, SERVICE } from "./cures.ts";
import { pluginOf, type Section, settingOf } from "./sections.ts";

const CHUNK_BYTES = 2 ** 21;
/** A chunk's file grows in steps, and so has up to this much that is not used. */
const CHUNK_SLACK_BYTES = 36 * 1024;
/** A record's time and keys. */
const RECORD_OVERHEAD_BYTES = 60;
/** In memory, for a chunk that waits on disk: its task, its retry and its timer. Measured on 5.1.1. */
const WAITING_CHUNK_BYTES = 1400;
const UNLIMITED = /^(no_limits|false|off)$/i;
const CATCH_UP_CAP_SECONDS = 30;

/** `named` has the inputs and the outputs, and the service if the config has one. */
export function outageModel(named: Map<string, Section>): OutageModel {
  const get = (name: string, key: string) => {
    const section = named.get(name);
    return section && settingOf(section, key);
  };
  const isOnDisk = (input: string) =>
    (get(input, "storage.type") ?? get(SERVICE, "storage.type"))?.toLowerCase() === "filesystem";
  const isArchive = (output: string) => pluginOf(named.get(output) as Section) === "s3";
  const [base, cap] = [Number(get(SERVICE, "scheduler.base") ?? 5), Number(get(SERVICE, "scheduler.cap") ?? 2000)];

  function retryOf(output: string): RetryPolicy {
    const given = get(output, "retry_limit") ?? "1";
    const limit = UNLIMITED.test(given) ? undefined : { setting: `retry_limit ${given}`, retries: Number(given) || 0 };
    return { waitSeconds: (retry) => [base + 1, Math.min(cap, base * 2 ** retry) + 1], limit };
  }

  return {
    limitsOf(input, output, { inputEventsPerSecond, outputEventsPerSecond, ...traffic }) {
      const sized = (
        name: string,
        key: string,
        bytesPerSecond: number,
        rest: Pick<BufferLimit, "doubt" | "blocks">,
      ) => {
        const size = get(name, key);
        return size && bytesOf(size) > 0
          ? [{ setting: `${key} ${size}`, fullAfterSeconds: bytesOf(size) / bytesPerSecond, ...rest }]
          : [];
      };
      const recordBytes = traffic.eventBytes + RECORD_OVERHEAD_BYTES;
      if (!isOnDisk(input)) {
        // Memory also holds what the allocator keeps, so the limit counts less than its growth.
        const perEvent = Math.max(
          recordBytes,
          Math.min(traffic.memoryBytesPerEvent, (recordBytes + traffic.memoryBytesPerEvent) / 2),
        );
        const buffers = sized(input, "mem_buf_limit", perEvent * inputEventsPerSecond, {
          doubt: DOUBT.guessed,
          blocks: true,
        });
        return { retry: retryOf(output), buffers };
      }
      const flushSeconds = secondsOf(get(SERVICE, "flush") ?? "1");
      const tags = get(input, "tag")?.match(/[*<]/) ? traffic.lanes : 1;
      const chunksPerSecond = Math.max(tags / flushSeconds, (recordBytes * inputEventsPerSecond) / CHUNK_BYTES);
      const chunksUp = Number(get(SERVICE, "storage.max_chunks_up") ?? 128);
      const pauses = { setting: "storage.pause_on_chunks_overlimit on", doubt: DOUBT.guessed, blocks: true };
      // The limit counts what the chunks hold. Their files are larger, by twice where chunks are small.
      const filesPerEvent = traffic.diskBytesPerEvent;
      const heldPerEvent = Math.max(
        Math.min(recordBytes, filesPerEvent),
        filesPerEvent - (CHUNK_SLACK_BYTES * chunksPerSecond) / inputEventsPerSecond,
      );
      const doubt = DOUBT.measured + (1 - heldPerEvent / Math.max(1, filesPerEvent)) / 2;
      return {
        retry: retryOf(output),
        buffers: [
          ...sized(output, "storage.total_limit_size", heldPerEvent * outputEventsPerSecond, { doubt, blocks: false }),
          ...(isOn(get(input, "storage.pause_on_chunks_overlimit"))
            ? [{ ...pauses, fullAfterSeconds: chunksUp / chunksPerSecond }]
            : []),
        ],
        spills: {
          afterSeconds: chunksUp / chunksPerSecond,
          memoryBytesPerSecond: chunksPerSecond * WAITING_CHUNK_BYTES,
        },
      };
    },

    settingsFor({ seconds, inputs, outputs, eventBytes, stateFolder }) {
      const set = (name: string, key: string, value: string, isNeeded: boolean): Setting[] =>
        isNeeded ? [{ path: [name, key], value }] : [];
      const names = [...outputs.keys()].filter((name) => named.has(name));
      const retries = names.flatMap((name) =>
        set(
          name,
          "retry_limit",
          isArchive(name) ? `${roundedUp(seconds)}` : "no_limits",
          isArchive(name) || retryOf(name).limit !== undefined,
        ),
      );
      const bytesFor = (name: string) => (outputs.get(name) ?? 0) * seconds * eventBytes;
      const hasFolder = get(SERVICE, "storage.path") !== undefined;
      const onDisk = [
        ...set(SERVICE, "storage.path", join(stateFolder ?? "", "buffer"), !hasFolder),
        ...inputs
          .filter((name) => named.has(name))
          .flatMap((name) => [
            ...set(name, "storage.type", "filesystem", !isOnDisk(name)),
            ...set(
              name,
              "storage.pause_on_chunks_overlimit",
              "off",
              isOn(get(name, "storage.pause_on_chunks_overlimit")),
            ),
          ]),
        ...names.flatMap((name) => {
          const key = "storage.total_limit_size";
          return set(name, key, `${roundedUp(bytesFor(name) / 1e6)}M`, bytesOf(get(name, key) ?? "0") < bytesFor(name));
        }),
      ];
      return [
        {
          text: `Retry without a limit, and at least every ${CATCH_UP_CAP_SECONDS} s.`,
          cost: "",
          settings: [
            ...retries,
            ...set(SERVICE, "scheduler.cap", `${CATCH_UP_CAP_SECONDS}`, cap > CATCH_UP_CAP_SECONDS),
          ],
        },
        {
          text: "Buffer on disk, with room for the outage.",
          cost: diskCost(sum(names.map(bytesFor)), `events on disk, ${IN_LARGER_FILES}`),
          settings: hasFolder || stateFolder ? onDisk : [],
        },
      ];
    },
  };
}
