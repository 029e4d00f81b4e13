import { arrivingPayload, escaped, type Form, type Payload } from "../events/payload.ts";
import type { Wrap } from "../generator/requests.ts";
import type { Source } from "../generator/source.ts";
import { FRACTION } from "../protocols/shapes.ts";
import type { Drive } from "./control.ts";

/** A shipper that does no work: it frames the generator's events for a sink, and sends them. */
export type Driver = (drive: Drive) => Source;

/** The JSON before and after an event that is the member `key`. The text of a seeded event needs no escape. */
export function around(fields: object, key: string, indent = 0): [string, string] {
  return JSON.stringify({ ...fields, [key]: "@" }, null, indent).split("@") as [string, string];
}

/** The same for a shape's envelope. */
export function inEnvelope(envelope: string, fields: object = {}): [string, string] {
  const [time, seconds] = [`${Date.now()}`, `${Math.floor(Date.now() / 1000)}`];
  const values = { time, seconds, nanos: `${time}000000`, fields: JSON.stringify(fields).slice(1, -1) };
  const filled = envelope.replace(/"@(time|seconds|nanos|fields)"/g, (_, name: keyof typeof values) => values[name]);
  return filled.split(/@(?!\w)/) as [string, string];
}

/** Puts framed events, each followed by a comma, in the place of the template's `"@"`. */
export function within(template: object, indent = 0): Wrap {
  const [before = "", after = ""] = JSON.stringify(template, null, indent).split('"@"');
  return (events) => [Buffer.from(before), withFractions(events).subarray(0, -1), Buffer.from(after)];
}

let fraction = 0;

/** Gives each of these events, which are all of one length, a time of its own where its envelope has room for one. */
export function withFractions(events: Buffer): Buffer {
  const first = events.subarray(0, 4096).indexOf(FRACTION);
  const second = first < 0 ? -1 : events.indexOf(FRACTION, first + FRACTION.length);
  for (let at = first; at >= 0 && at < events.length; at += second < 0 ? events.length : second - first) {
    fraction = (fraction + 7919) % 1e9;
    for (let digit = FRACTION.length - 1, rest = fraction; digit >= 0; digit--, rest = (rest / 10) | 0) {
      events[at + digit] = 48 + (rest % 10);
    }
  }
  return events;
}

/** The events as a subject that has done the transform's work would emit them. */
export function outputFor({ payload: spec, shape }: Drive): Payload {
  const payload = arrivingPayload(spec);
  const withFields = (form: Form): Form => {
    if (!form.fields || shape?.hasAttributes) return form;
    const members = Object.fromEntries(Object.entries(form.fields).map(([name, [value]]) => [name, value]));
    const [head, tail] = shape?.envelope ? inEnvelope(shape.envelope, members) : around(members, "message");
    return { ...form, head, tail };
  };
  const inString = ({ head, lead, tail, ...form }: Form): Form => ({
    ...form,
    head: escaped(head, 1),
    lead: escaped(lead, 1),
    tail: escaped(tail, 1),
  });
  return { ...payload, forms: payload.forms.map(spec.mix && shape?.envelope ? inString : withFields) };
}
