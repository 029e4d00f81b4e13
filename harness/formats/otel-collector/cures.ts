import { join } from "node:path";
import type { Symptom } from "../config.ts";
import { BACKLOGS, COSTS_NOTHING, cureIf, RETRIED, STOPS, withNeeds } from "../cures.ts";
import type { Cure, Setting } from "../setting.ts";
import { type Table, textAt, textsAt, valueAt } from "../values.ts";
import { typeOf } from "./components.ts";
import { pipelinesOf } from "./pipelines.ts";

const NEW_STORAGE = "file_storage";
const BLANK_FILTER = "filter/drop_blank";
const QUEUE_SIZE = 100_000;
const FINGERPRINT_SIZE = "4KiB";
const FLUSH_PERIOD = "5s";
/** These receivers drop what the pipeline refuses, unless they retry. */
const LINE_RECEIVERS = ["filelog", "tcplog", "syslog"];

/** The config's storage on disk, with the settings that it lacks. Undefined settings: it has no folder for one. */
export function storageIn(root: Table, stateFolder: string | undefined): { id: string; settings?: Setting[] } {
  const extensions = textsAt(root, "service", "extensions");
  const known = extensions.find((id) => typeOf(id) === "filestorage");
  if (known) return { id: known, settings: [] };
  if (!stateFolder) return { id: NEW_STORAGE };
  const settings = [
    { path: ["extensions", NEW_STORAGE], value: { directory: join(stateFolder, "storage"), create_directory: true } },
    { path: ["service", "extensions"], value: [...extensions, NEW_STORAGE] },
  ];
  return { id: NEW_STORAGE, settings };
}

export function curesFor(symptom: Symptom, root: Table): Cure[] {
  const { inputs, outputs, harm, blocker, stateFolder } = symptom;
  /** For each component in which the key does not have that value yet. */
  const set = (role: string, ids: string[], keys: string[], value: unknown): Setting[] =>
    ids
      .map((id) => ({ path: [role, id, ...keys], value }))
      .filter(({ path }) => JSON.stringify(valueAt(root, ...path)) !== JSON.stringify(value));
  const lacking = (role: string, ids: string[], ...keys: string[]) =>
    ids.filter((id) => !valueAt(root, role, id, ...keys));
  const turnedOff = (key: string) => outputs.filter((id) => textAt(root, "exporters", id, key, "enabled") === "false");
  const files = inputs.filter((id) => typeOf(id) === "filelog");
  const ofLines = inputs.filter((id) => LINE_RECEIVERS.includes(typeOf(id)));
  const searching = outputs.filter((id) => typeOf(id) === "elasticsearch");
  const { id: storage, settings: storageSettings } = storageIn(root, stateFolder);
  const withStorage = (settings: Setting[]) => (storageSettings ? withNeeds(settings, storageSettings) : []);
  const pipelines = Object.entries(pipelinesOf(root, true));
  const setProcessors = (change: (ids: string[]) => string[]) =>
    pipelines.flatMap(([id, { processors }]) =>
      set("service", ["pipelines"], [id, "processors"], change(processors)).filter(
        () => change(processors).length !== processors.length,
      ),
    );
  const isLoss = harm.includes("lost");

  return [
    ...cureIf(symptom, isLoss ? RETRIED : [], {
      text: "Retry, with no limit in time.",
      cost: "In an outage, events wait in the sending queue.",
      settings: [
        ...turnedOff("retry_on_failure").flatMap((id) => set("exporters", [id], ["retry_on_failure", "enabled"], true)),
        ...set(
          "exporters",
          outputs.filter((id) => valueAt(root, "exporters", id, "retry_on_failure", "max_elapsed_time")),
          ["retry_on_failure", "max_elapsed_time"],
          0,
        ),
        ...set("exporters", searching, ["retry", "max_retries"], 1000),
        ...set("exporters", searching, ["retry", "retry_on_status"], [429, 500, 502, 503, 504]),
      ],
    }),
    ...cureIf(symptom, isLoss ? BACKLOGS : [], {
      text: "Hold the input back when the sending queue is full.",
      cost: COSTS_NOTHING,
      settings: [
        ...set("exporters", turnedOff("sending_queue"), ["sending_queue", "enabled"], true),
        ...set("exporters", outputs, ["sending_queue", "block_on_overflow"], true),
      ],
    }),
    ...cureIf(symptom, STOPS, {
      text: "Save the position in each file, and read a new file from its beginning.",
      cost: "A few MB of disk. The first start sends all that the files hold.",
      settings: [
        ...withStorage(set("receivers", lacking("receivers", files, "storage"), ["storage"], storage)),
        ...set("receivers", files, ["start_at"], "beginning"),
      ],
    }),
    ...cureIf(symptom, isLoss ? STOPS : [], {
      text: "Keep the sending queue on disk.",
      cost: "In an outage, disk for as many requests as its queue_size.",
      settings: withNeeds(
        withStorage(
          set(
            "exporters",
            lacking("exporters", outputs, "sending_queue", "storage"),
            ["sending_queue", "storage"],
            storage,
          ),
        ),
        set("exporters", outputs, ["sending_queue", "enabled"], true),
      ),
    }),
    ...cureIf(symptom, isLoss ? STOPS : [], {
      text: "Take the batch processor out, as it holds events in memory.",
      cost: "More and smaller requests.",
      settings: setProcessors((ids) => ids.filter((id) => typeOf(id) !== "batch")),
    }),
    ...cureIf(symptom, ["power-cut"], {
      text: "Sync the storage after each write.",
      cost: "Each write waits for the disk.",
      settings: set("extensions", storageSettings?.length === 0 ? [storage] : [], ["fsync"], true),
    }),
    ...cureIf(symptom, isLoss ? ["disk-full"] : [], {
      text: "Hold the input back while the disk is full.",
      cost: COSTS_NOTHING,
      settings: [
        ...set("receivers", ofLines, ["retry_on_failure", "enabled"], true),
        ...set("receivers", ofLines, ["retry_on_failure", "max_elapsed_time"], "0s"),
      ],
    }),
    ...cureIf(symptom, ["same-header"], {
      text: "Tell files apart by more of their first bytes.",
      cost: `${FINGERPRINT_SIZE} for each file. A longer header needs more.`,
      settings: set(
        "receivers",
        lacking("receivers", files, "fingerprint_size"),
        ["fingerprint_size"],
        FINGERPRINT_SIZE,
      ),
    }),
    ...cureIf(symptom, ["split-line"], {
      text: "Wait longer for the rest of a line.",
      cost: `A last line with no line end waits ${FLUSH_PERIOD}, and is lost if its file is rotated away meanwhile.`,
      settings: set("receivers", files, ["force_flush_period"], FLUSH_PERIOD),
    }),
    ...cureIf(symptom, blocker ? BACKLOGS : [], {
      text: `Give the queue of ${blocker} room on disk.`,
      cost: `In an outage, disk for ${QUEUE_SIZE.toLocaleString("en-US")} requests.`,
      settings: withStorage(
        Object.entries({ enabled: true, storage, queue_size: QUEUE_SIZE }).flatMap(([key, value]) =>
          set("exporters", [`${blocker}`], ["sending_queue", key], value),
        ),
      ),
    }),
    ...cureIf(symptom, ["blank"], {
      text: "Drop blank lines.",
      cost: COSTS_NOTHING,
      settings: withNeeds(
        setProcessors((ids) => [...new Set([...ids, BLANK_FILTER])]),
        [{ path: ["processors", BLANK_FILTER], value: { error_mode: "ignore", logs: { log_record: ['body == ""'] } } }],
      ),
    }),
  ];
}
