import { ENTRY_CAP, type Entries } from "../../receiver/entries.ts";
import { overLimit } from "../../receiver/serving/refusal.ts";
import { addLines, pastLine } from "../../receiver/split-lines.ts";
import { LIMITS } from "./traits.ts";

const LF = 10;
const KINDS = ["create", "delete", "index", "update"] as const;
const PARAMETERS = [
  ...["_index", "_id", "routing", "pipeline", "version", "version_type", "if_seq_no", "if_primary_term"],
  ...["op_type", "retry_on_conflict", "require_alias", "require_data_stream", "dynamic_templates", "_source"],
  "list_executed_pipelines",
];

export interface Action {
  kind: (typeof KINDS)[number];
  index: string;
  id: string | undefined;
}

const malformed = (message: string, type?: string) => overLimit("invalidBulk", message, type);
const invalid = (message: string) =>
  malformed(`Validation Failed: 1: ${message};`, "action_request_validation_exception");

function parseAction(line: string, number: number, usualIndex: string | undefined, parameters: string[]): Action {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch {
    throw malformed(`Malformed action/metadata line [${number}], which is not JSON`, "json_parse_exception");
  }
  const [[name, given] = []] = Object.entries(Object(parsed));
  const kind = KINDS.find((each) => each === name);
  if (!kind || typeof given !== "object")
    throw malformed(
      `Malformed action/metadata line [${number}], expected one of [${KINDS.join(", ")}] but found [${name}]`,
    );
  const unknown = Object.keys(given ?? {}).find((key) => !parameters.includes(key));
  if (unknown) throw malformed(`Action/metadata line [${number}] contains an unknown parameter [${unknown}]`);
  const { _index: index = usualIndex, _id } = (given ?? {}) as { _index?: string; _id?: unknown };
  const id = _id === undefined || _id === null ? undefined : `${_id}`;
  if (!index) throw invalid("index is missing");
  if (!id && (kind === "update" || kind === "delete")) throw invalid("id is missing");
  if (Buffer.byteLength(id ?? "") > LIMITS.idBytes)
    throw invalid(
      `id is too long, must be no longer than ${LIMITS.idBytes} bytes but was: ${Buffer.byteLength(id ?? "")}`,
    );
  return { kind, index: `${index}`, id };
}

/** Reads a loaded bulk request: a line that names an action, then its document, and so on. */
export class BulkRequest {
  readonly #entries: Entries;
  readonly #usualIndex: string | undefined;
  readonly #parameters: string[];
  #at: number;
  #lines = 0;
  /** Most actions are the one before over again. */
  #last: { action: Action; start: number; bytes: number } | undefined;

  /** A user's own cluster may be an Elasticsearch before 8, which `takesTypes`. */
  constructor(entries: Entries, usualIndex: string | undefined, takesTypes: boolean) {
    this.#parameters = takesTypes ? [...PARAMETERS, "_type"] : PARAMETERS;
    this.#entries = entries;
    this.#usualIndex = usualIndex;
    this.#at = entries.start;
  }

  get isRead(): boolean {
    return this.#at >= this.#entries.end;
  }

  /** The next actions, as many as there is room for. Each but `delete` has an entry. Throws a Refusal. */
  next(): Action[] {
    const entries = this.#entries;
    const { bytes } = entries.codec;
    const actions: Action[] = [];
    while (!this.isRead && actions.length < ENTRY_CAP) {
      const action = this.#readAction();
      if (!action || (this.isRead && action.kind !== "delete")) continue;
      actions.push(action);
      if (action.kind === "delete") continue;
      this.#at = addLines(entries, this.#at, 1);
      this.#lines++;
    }
    if (entries.end === entries.start) throw malformed("request body is required", "parse_exception");
    if (bytes[entries.end - 1] !== LF) throw malformed("The bulk request must be terminated by a newline [\\n]");
    if (actions.length === 0 && this.#lines < ENTRY_CAP) throw invalid("no requests added");
    return actions;
  }

  /** Undefined for a blank line. */
  #readAction(): Action | undefined {
    const { bytes } = this.#entries.codec;
    const [start, last] = [this.#at, this.#last];
    this.#lines++;
    if (last) {
      let same = 0;
      while (same < last.bytes && bytes[start + same] === bytes[last.start + same]) same++;
      this.#at += same;
      if (same === last.bytes) return last.action;
    }
    this.#at = pastLine(this.#entries, start);
    const line = bytes.toString("utf8", start, this.#at);
    if (line.trim() === "") return undefined;
    this.#last = {
      action: parseAction(line, this.#lines, this.#usualIndex, this.#parameters),
      start,
      bytes: this.#at - start,
    };
    return this.#last.action;
  }
}
