import { join } from "node:path";
import type { Symptom } from "../config.ts";
import { BACKLOGS, COSTS_NOTHING, cureIf, LONG_LINES, RETRIED, STOPS, withNeeds } from "../cures.ts";
import type { Cure, Setting } from "../setting.ts";
import { isOn, secondsOf } from "../values.ts";
import { pluginOf, type Section, settingOf } from "./sections.ts";

/** Its limit counts what the chunks hold, and each chunk's file has room to spare. */
export const IN_LARGER_FILES = "in files that can take twice that or more";
export const SERVICE = "[service]";

/** `named` has the inputs and the outputs, and the service if the config has one. */
export const bytesOf = (size: string) =>
  Number.parseFloat(size) * 1000 ** ("kmg".indexOf(/[kmg]/i.exec(size)?.[0].toLowerCase() ?? "-") + 1);

export function curesFor(symptom: Symptom, named: Map<string, Section>): Cure[] {
  const { harm, stateFolder, blocker } = symptom;
  const get = (name: string, key: string) => {
    const section = named.get(name);
    return section && settingOf(section, key);
  };
  const ofPlugins = (names: string[], ...plugins: string[]) =>
    names.filter((name) => plugins.includes(pluginOf(named.get(name) as Section)));
  /** For each part that `needs` it. By default, for each that lacks the key. */
  const set = (
    names: string[],
    key: string,
    value: string,
    needs = (now: string | undefined): boolean => now === undefined,
  ): Setting[] => names.filter((name) => needs(get(name, key))).map((name) => ({ path: [name, key], value }));
  const [inputs, outputs] = [symptom.inputs, symptom.outputs].map((names) =>
    names.filter((name) => named.has(name)),
  ) as [string[], string[]];
  const archives = ofPlugins(outputs, "s3");
  const tails = ofPlugins(inputs, "tail");
  const isOff = (now: string | undefined) => !isOn(now);
  const isUnder2M = (now = "32k") => bytesOf(now) < 2e6;
  const isLoss = harm.includes("lost");

  return [
    ...cureIf(symptom, isLoss ? RETRIED : [], {
      text: "Retry without a limit, and at least every 30 s.",
      cost: "In an outage, each input holds its events in memory up to its mem_buf_limit, or on disk if its storage.type is filesystem.",
      settings: withNeeds(
        set(
          outputs.filter((name) => !archives.includes(name)),
          "retry_limit",
          "no_limits",
          (now) => !/^(no_limits|false|off)$/i.test(now ?? ""),
        ),
        set([SERVICE], "scheduler.cap", "30"),
      ),
    }),
    ...cureIf(symptom, isLoss ? RETRIED : [], {
      text: "Try each upload 1,000 times. The s3 output takes no_limits for 5.",
      cost: "In an outage, events wait on disk, in the output's store_dir.",
      settings: set(archives, "retry_limit", "1000", (now) => !(Number(now) >= 1000)),
    }),
    ...cureIf(symptom, harm.includes("repeated") ? RETRIED : [], {
      text: "Give each document an id, so that a copy is refused.",
      cost: COSTS_NOTHING,
      settings: set(
        ofPlugins(outputs, "es", "opensearch").filter((name) => !get(name, "id_key")),
        "generate_id",
        "on",
        isOff,
      ),
    }),
    ...cureIf(symptom, STOPS, {
      text: "Save the position in each file.",
      cost: "A few MB of disk for each input.",
      settings: stateFolder
        ? tails.flatMap((name) => set([name], "db", join(stateFolder, `${name.replace(/\W/g, "-")}.db`)))
        : [],
    }),
    ...cureIf(symptom, isLoss || blocker ? [...BACKLOGS, ...STOPS] : [], {
      text: "Buffer on disk.",
      cost: `Up to 1 GB of events on disk for each output, ${IN_LARGER_FILES}. Past that, its oldest events are dropped.`,
      settings: withNeeds(
        stateFolder || get(SERVICE, "storage.path")
          ? set(inputs, "storage.type", "filesystem", (now) => now !== "filesystem")
          : [],
        [
          ...set([SERVICE], "storage.path", join(stateFolder ?? "", "buffer")),
          ...set([...outputs, blocker ?? []].flat(), "storage.total_limit_size", "1G"),
        ],
      ),
    }),
    ...cureIf(symptom, isLoss ? STOPS : [], {
      text: "Read a file that is new at the start from its head.",
      cost: "The first start sends all that the files hold.",
      settings: set(tails, "read_from_head", "on", isOff),
    }),
    ...cureIf(symptom, LONG_LINES, {
      text: "Take lines of up to 2 MB.",
      cost: "Up to 2 MB of memory for each file or connection that has such a line.",
      settings: [
        ...set(ofPlugins(inputs, "tail", "syslog"), "buffer_max_size", "2M", isUnder2M),
        ...set(ofPlugins(inputs, "tcp"), "buffer_size", "2048"),
      ],
    }),
    ...cureIf(symptom, ["churn"], {
      text: "Look for new files every 5 s.",
      cost: COSTS_NOTHING,
      settings: set(tails, "refresh_interval", "5", (now = "60") => secondsOf(now) > 5),
    }),
    ...cureIf(symptom, ["rotate", "rename"], {
      text: "Read a rotated file for 30 s more.",
      cost: "A deleted file keeps its disk space for that long.",
      settings: set(tails, "rotate_wait", "30", (now = "5") => secondsOf(now) < 30),
    }),
    ...cureIf(symptom, ["hang", "slow"], {
      text: "Give up on a request after 30 s, and retry on a new connection.",
      cost: "A new connection for each request.",
      settings: [...set(outputs, "net.io_timeout", "30s"), ...set(outputs, "net.keepalive", "off")],
    }),
    ...cureIf(symptom, harm.includes("changed") ? ["special"] : [], {
      text: "Send non-ASCII text as it is.",
      cost: COSTS_NOTHING,
      settings: set([SERVICE], "json.escape_unicode", "off"),
    }),
  ];
}
