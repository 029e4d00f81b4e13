import { expect, test } from "vitest";
import { statesTime } from "./line-forms.ts";
import { arrivingPayload, makePayload } from "./payload.ts";
import { Codec } from "./wasm/codec.ts";

const FORMS = ["text", "json", "dated", "syslog-3164", "syslog-5424"];
const mix = [{ count: 2 }, { count: 1, text: 'a "quote" \\' }];
const spec = { seed: 1, eventBytes: 256, mix, lines: { forms: FORMS, nowMs: Date.UTC(2027, 0, 2, 3, 4, 5, 6) } };

/** A probe, and then the mix. */
function linesOf(payload, name) {
  const [codec, { probe, schedule }] = [new Codec(payload), payload.byLineForm[name]];
  return [probe, ...schedule].map((form) => codec.text(form, 0, 0, 0));
}

test.for([
  ["text", "weir-"],
  ["json", '{"level":"info","msg":"weir-'],
  ["dated", "2027-01-02 03:04:05.006 ERROR weir-"],
  ["syslog-3164", "<11>Jan  2 03:04:05 web-1 app[7]: weir-"],
  ["syslog-5424", "<11>1 2027-01-02T03:04:05.006Z web-1 app 7 ID1 - weir-"],
])("the probes and events of the form %s begin with %s", ([name, start]) => {
  const payload = makePayload(spec);
  const { probe, schedule } = payload.byLineForm[name];
  expect([probe, ...schedule].map((form) => payload.forms[form].role)).toEqual(["probe", "event", "event", "event"]);
  const arriving = linesOf(arrivingPayload(spec), name);
  for (const [index, line] of linesOf(payload, name).entries()) {
    expect(line.slice(0, start.length)).toBe(start);
    expect(line.length).toBeLessThanOrEqual(256);
    // A parser may take off what comes before the marker, but a line of JSON has to keep its fields.
    expect(arriving[index]).toBe(name === "json" ? line : line.slice(line.indexOf("weir-")));
  }
});

test.for(FORMS)("in a source's JSON string, the lines of the form %s are the same", (name) => {
  const framed = linesOf(makePayload(spec, 1), name).map((line) => JSON.parse(`"${line}"`));
  expect(framed).toEqual(linesOf(makePayload(spec), name));
});

test("only the dated forms state a time", () => {
  expect(FORMS.filter(statesTime)).toEqual(["dated", "syslog-3164", "syslog-5424"]);
});
