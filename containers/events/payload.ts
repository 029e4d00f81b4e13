import { type Transform, transformTraits } from "../transforms/registry.ts";
import type { Variant } from "../transforms/transform.ts";
import type { Form, Payload, SendPlan, Shape } from "./form.ts";
import { inLineForm, type LineForm } from "./line-forms.ts";
import { inSampleForms, type SampleStyle } from "./sample-forms.ts";
import type { Stray } from "./strays.ts";
import { TRACES } from "./traces.ts";
import { MARKER_BYTES, TAG_BYTES } from "./wasm/assembly/layout.ts";

export type { Form, Payload, SendPlan, Shape };

/** All that the generator and the receiver need in order to agree on every byte of every event. */
export interface PayloadSpec {
  seed: number;
  eventBytes: number;
  /** By default, plain events. */
  mix?: Shape[];
  transform?: Transform | null;
  /** What a syslog header says, in whole seconds. */
  timeMs?: number;
  /** Whether a reload changes the transform during the trial. */
  reloads?: boolean;
  strays?: Stray[] | undefined;
  /** The user's own lines. Each event uses one in place of seeded log text. */
  sample?: string[];
  /** Without it, a line is only the text of an event in the form that the source and the transform give. */
  sampleStyle?: SampleStyle | undefined;
  /** The forms of line that the inputs name, and the time that such lines state. */
  lines?: { forms: LineForm[]; nowMs: number } | undefined;
}

export const PROBE_FORM = 0;
/** How many events of one variant are sent in a row. */
const VARIANT_REPEATS = 16;

/** The valid bytes keep the invalid ones apart, as some decoders repair a whole run with one character. */
const INVALID_FILL = Buffer.from("\xff~", "latin1");

export const JSON_HEAD = '{"level":"info","msg":"';
const JSON_TAIL = String.raw`","http":{"status":200,"tags":["a\"b",2.5,true]},"note":"caf\u00e9\tC:\\logs"}`;

export const escaped = (text: string, times: number): string =>
  times === 0 ? text : escaped(JSON.stringify(text).slice(1, -1), times - 1);

function formOf(shape: Shape, eventBytes: number, { filtered, ...variant }: Variant): Form {
  const {
    undeliverable,
    trace,
    bytes = eventBytes,
    text = "",
    fill,
    json,
    blank,
    timeMs,
    oversize,
    invalidUtf8,
    equal,
    tenant,
  } = shape;
  const spell = (plain: string) => escaped(plain, json ? 1 : 0);
  const time = timeMs === undefined ? "" : `time=${new Date(timeMs).toISOString()} `;
  const frame = json ? { head: JSON_HEAD, tail: JSON_TAIL } : { head: "", tail: "" };
  const role = undeliverable ? "undeliverable" : filtered ? "filtered" : "event";
  const form: Form = {
    role,
    ...frame,
    lead: spell(time + (tenant ? `tenant=${tenant} ` : "") + text + (trace ? TRACES[trace].join("\n") : "")),
    bodyBytes: 0,
    timeMs,
    oversize,
    equal,
    tenant,
    ...variant,
  };
  const room = Math.max(0, bytes - formBytes(form));
  if (invalidUtf8) {
    const invalidLead = Buffer.concat([Buffer.from(form.lead), Buffer.alloc(Math.max(1, room), INVALID_FILL)]);
    return { ...form, lead: invalidLead.toString(), invalidLead, invalidUtf8, fill: INVALID_FILL.toString() };
  }
  const filling = fill ? spell(fill).repeat(Math.floor(room / Buffer.byteLength(spell(fill)))) : "";
  const arrivingLead = form.arrivingLead && form.arrivingLead + filling;
  return { ...form, lead: form.lead + filling, arrivingLead, bodyBytes: fill ? 0 : room, fill, json, blank };
}

function withSample(payload: Payload, sample: string[] | undefined): Payload {
  if (!sample) return payload;
  const bodyBytes = sample.reduce((most, line) => Math.max(most, Buffer.byteLength(line)), 0);
  return { ...payload, sample, forms: payload.forms.map((form) => ({ ...form, bodyBytes })) };
}

/** The mix and a probe, once for each form of line. */
function inLineForms(
  { seed, eventBytes, mix = [{ count: 1 }] }: PayloadSpec,
  lines: NonNullable<PayloadSpec["lines"]>,
  escapes: number,
): Payload {
  const forms: Form[] = [];
  const plans = lines.forms.map((name): [LineForm, SendPlan] => {
    const add = (given: Shape, more?: Partial<Form>) => {
      const { shape, variant } = inLineForm(name, given, lines.nowMs);
      const form = formOf(shape, eventBytes, variant);
      const [head = "", lead = "", tail = ""] = [form.head, form.lead, form.tail].map((text) => escaped(text, escapes));
      return forms.push({ ...form, head, lead, tail, ...more }) - 1;
    };
    const probe = add({ count: 0 }, { role: "probe" });
    return [name, { probe, schedule: Buffer.concat(mix.map((shape) => Buffer.alloc(shape.count, add(shape)))) }];
  });
  return { seed, forms, ...(plans[0]?.[1] as SendPlan), byLineForm: Object.fromEntries(plans) };
}

/** The events as they are sent. `escapes` is 1 where the source's own frame makes each a JSON string. */
export function makePayload(spec: PayloadSpec, escapes = 0): Payload {
  if (spec.sample && spec.sampleStyle)
    return inSampleForms(spec.seed, spec.sample, spec.sampleStyle, true, (text) => escaped(text, escapes));
  if (spec.lines) return inLineForms(spec, spec.lines, escapes);
  const { seed, eventBytes, mix = [{ count: 1 }], transform, timeMs = 0, reloads, sample } = spec;
  const declaration = transformTraits(transform);
  const reload = reloads ? declaration.reload : undefined;
  const variants = reload ? [reload.during] : (declaration.variants?.(timeMs) ?? [{}]);
  const [first = {}] = variants;
  const repeats = variants.length > 1 ? VARIANT_REPEATS : 1;
  const kinds = mix.flatMap((shape) => variants.map((variant) => ({ shape, variant, count: shape.count * repeats })));
  // A probe is a plain event, with everything that the subject needs in order to forward it.
  const plain = {
    count: 0,
    timeMs: mix.find((shape) => !shape.undeliverable)?.timeMs,
    tenant: mix[0]?.tenant,
    ...(mix.every(({ json, blank }) => json || blank) && { json: true }),
  };
  const forms: Form[] = [
    { ...formOf(plain, eventBytes, first), role: "probe" },
    ...kinds.map(({ shape, variant }) => formOf(shape, eventBytes, variant)),
  ];
  const schedule = Buffer.concat(kinds.map(({ count }, index) => Buffer.alloc(count, index + 1)));
  const payload: Payload = { seed, forms, probe: PROBE_FORM, schedule };
  if (reload) {
    const later = formOf(plain, eventBytes, reload.after);
    payload.reloaded = { probe: forms.length, schedule: Uint8Array.of(forms.length + 1) };
    forms.push({ ...later, role: "probe" }, later);
  }
  const lines = sample?.map((line) => escaped(line, escapes + (first.escapes ?? 0)));
  return withSample(payload, lines);
}

/** The same events as they should arrive: transformed, and without what a transform takes off. */
export function arrivingPayload(spec: PayloadSpec): Payload {
  if (spec.sample && spec.sampleStyle) return inSampleForms(spec.seed, spec.sample, spec.sampleStyle, false);
  const payload = makePayload({ ...spec, sample: undefined });
  const forms = payload.forms.map((sent) => {
    const form = sent.json ? sent : { ...sent, head: "", lead: sent.arrivingLead ?? sent.lead, tail: "" };
    return { ...form, invalidLead: undefined, removedBytes: formBytes(sent) - formBytes(form) };
  });
  return withSample({ ...payload, forms }, spec.sample);
}

export function formBytes({ head, lead, invalidLead, bodyBytes, tail }: Form): number {
  return Buffer.byteLength(head + tail) + Buffer.byteLength(invalidLead ?? lead) + MARKER_BYTES + bodyBytes + TAG_BYTES;
}

export const isMultiline = ({ lead }: Form) => lead.includes("\n");
