import type { Finder, Match } from "../../events/match.ts";
import type { Form, Payload } from "../../events/payload.ts";
import { excerpt } from "../../receiver/examples.ts";
import type { JsonObject } from "../../receiver/field-check.ts";
import { decodeJson } from "../../receiver/finder.ts";
import { FLOW_RECORD_BYTES, type Flow, flowOf } from "./record.ts";

const SOURCE = /^10\.99\.(\d{1,3})\.(\d{1,3})$/;
const ADDRESS = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;
const BODY: (keyof Flow)[] = ["src_addr", "dst_addr", "src_port", "dst_port", "packets", "bytes"];
const DEPTH_CAP = 8;

/** Finds decoded NetFlow records: objects with the fields of `Flow`, whose numbers may be quoted. */
export class FlowFinder implements Finder {
  readonly #seed: number;
  readonly #forms: Form[];

  constructor({ seed, forms }: Payload) {
    this.#seed = seed;
    this.#forms = forms;
  }

  find(value: unknown, depth = 0): Match[] {
    const decoded = typeof value === "string" ? decodeJson(value) : value;
    if (typeof decoded !== "object" || decoded === null || depth > DEPTH_CAP) return [];
    const match = this.#read(decoded as JsonObject);
    return match ? [match] : Object.values(decoded).flatMap((child) => this.find(child, depth + 1));
  }

  #read(object: JsonObject): Match | undefined {
    const { src_addr: from, dst_addr: to } = object;
    const source = typeof from === "string" && SOURCE.exec(from);
    const octets = typeof to === "string" && ADDRESS.exec(to);
    if (!source || !octets) return undefined;
    const [formId, lane] = [Number(source[1]), Number(source[2])];
    const form = this.#forms[formId];
    if (!form) return undefined;
    const number = octets.slice(1).reduce((sum, octet) => sum * 256 + Number(octet), 0) >>> 0;
    const flow = flowOf(this.#seed, formId, lane, number);
    const isIntact = BODY.every((name) => object[name] === flow[name] || object[name] === String(flow[name]));
    const mismatch = isIntact
      ? undefined
      : { expected: JSON.stringify(flow), received: excerpt(JSON.stringify(object)) };
    return { marker: { form: formId, lane, number, tick: 0 }, form, bytes: FLOW_RECORD_BYTES, mismatch };
  }
}
