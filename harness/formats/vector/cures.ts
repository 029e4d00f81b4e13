import type { Symptom } from "../config.ts";
import { BACKLOGS, COSTS_NOTHING, cureIf, RETRIED, STOPS, withNeeds } from "../cures.ts";
import type { Cure, Setting } from "../setting.ts";
import { type Table, textAt, textsAt, valueAt } from "../values.ts";

const BUFFER_BYTES = 2 ** 30;
const ANSWERS_EACH_RECORD = ["elasticsearch", "aws_kinesis_streams", "aws_kinesis_firehose"];

/** The setting that a buffer on disk needs, if the config lacks it. */
export const dataDirIn = (root: Table, stateFolder: string | undefined): Setting[] =>
  root.data_dir || !stateFolder || stateFolder.startsWith("/var/lib/vector")
    ? []
    : [{ path: ["data_dir"], value: stateFolder }];

export function curesFor(symptom: Symptom, root: Table): Cure[] {
  const { inputs, outputs, harm, blocker, stateFolder } = symptom;
  /** For each sink in which the key does not have that value yet. */
  const set = (ids: string[], keys: string[], value: unknown, role = "sinks"): Setting[] =>
    ids.map((id) => ({ path: [role, id, ...keys], value })).filter(({ path }) => valueAt(root, ...path) !== value);
  const ofTypes = (...types: string[]) =>
    outputs.filter((id) => types.includes(textAt(root, "sinks", id, "type") ?? ""));
  const having = (...keys: string[]) => outputs.filter((id) => valueAt(root, "sinks", id, ...keys) !== undefined);
  const files = inputs.filter((id) => textAt(root, "sources", id, "type") === "file");
  const byFirstLine = files.filter(
    (id) =>
      textAt(root, "sources", id, "fingerprint", "strategy") !== "device_and_inode" &&
      Number(valueAt(root, "sources", id, "fingerprint", "lines") ?? 1) === 1,
  );
  const isLoss = harm.includes("lost");
  const inMemory = (blocker ? [blocker] : outputs).filter(
    (id) =>
      textAt(root, "sinks", id, "buffer", "type") !== "disk" && !valueAt(root, "sinks", id, "buffer", "max_events"),
  );

  return [
    ...cureIf(symptom, isLoss ? ["partial-failure"] : [], {
      text: "Retry the records that fail in a request that gets a 200.",
      cost: COSTS_NOTHING,
      settings: set(ofTypes(...ANSWERS_EACH_RECORD), ["request_retry_partial"], true),
    }),
    ...cureIf(symptom, isLoss ? RETRIED : [], {
      text: "Retry without a limit, and hold the input back when the buffer is full.",
      cost: COSTS_NOTHING,
      settings: [
        ...set(having("request", "retry_attempts"), ["request", "retry_attempts"], 1_000_000),
        ...set(having("buffer", "when_full"), ["buffer", "when_full"], "block"),
      ],
    }),
    ...cureIf(symptom, isLoss ? ["expired-credentials"] : [], {
      text: "Retry after every status.",
      cost: "A batch that can never be stored holds the sink up.",
      settings: set(ofTypes("aws_s3"), ["retry_strategy", "type"], "all"),
    }),
    ...cureIf(symptom, isLoss ? STOPS : [], {
      text: "Save a position only once the sink has stored the event.",
      cost: "A little memory for each event in flight.",
      settings: set(
        outputs.filter((id) => valueAt(root, "sinks", id, "acknowledgements") !== true),
        ["acknowledgements", "enabled"],
        true,
      ),
    }),
    ...cureIf(symptom, isLoss ? [...STOPS, "churn", "rotate", "rename"] : [], {
      text: "Read a new file from its beginning.",
      cost: "The first start sends all that the files hold.",
      settings: set(
        files.filter((id) => valueAt(root, "sources", id, "read_from")),
        ["read_from"],
        "beginning",
        "sources",
      ),
    }),
    ...cureIf(symptom, ["same-header"], {
      text: "Know a file by its first two lines.",
      cost: "A file is not read until it has two lines.",
      settings: withNeeds(
        set(byFirstLine, ["fingerprint", "lines"], 2, "sources"),
        set(byFirstLine, ["fingerprint", "strategy"], "checksum", "sources"),
      ),
    }),
    ...cureIf(symptom, isLoss || blocker ? [...BACKLOGS, ...STOPS, "renew-certificate"] : [], {
      text: "Buffer on disk.",
      cost: "Up to 1 GiB of disk for each sink.",
      settings: withNeeds(
        [...set(inMemory, ["buffer", "type"], "disk"), ...set(inMemory, ["buffer", "max_size"], BUFFER_BYTES)],
        dataDirIn(root, stateFolder),
      ),
    }),
    ...cureIf(symptom, ["blank"], {
      text: "Drop blank lines.",
      cost: COSTS_NOTHING,
      settings: outputs.flatMap((id) => {
        const [name, from] = [`${id}_not_blank`, textsAt(root, "sinks", id, "inputs")];
        const filter = {
          path: ["transforms", name],
          value: { type: "filter", inputs: from, condition: '.message != ""' },
        };
        return from.includes(name) ? [] : [filter, { path: ["sinks", id, "inputs"], value: [name] }];
      }),
    }),
  ];
}
