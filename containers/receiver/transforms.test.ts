import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FUZZ_RUNS, forAll, range } from "../common/testing/property.ts";
import { arrivingPayload, makePayload } from "../events/payload.ts";
import { spelling } from "../events/testing/json.ts";
import { RECORD_FIELDS } from "../events/wasm/assembly/layout.ts";
import { Codec } from "../events/wasm/codec.ts";
import { splitLogs } from "../protocols/otlp/logs.ts";
import { ENCODINGS, field, logs, pair, text } from "../protocols/otlp/testing/requests.ts";
import { Reader } from "./reader.ts";
import { addLines } from "./split-lines.ts";
import { eventsIn } from "./testing/requests.ts";

function bench(transform, more = {}, rules = {}) {
  const spec = { seed: 1, eventBytes: 256, transform, timeMs: 1_700_000_000_000, ...more };
  const { forms } = makePayload(spec);
  const [sender, arriving] = [new Codec(makePayload(spec)), new Codec(arrivingPayload(spec))];
  const [fast, slow] = [new Reader(spec, rules), new Reader(spec, rules)];
  slow.entries.formOf = () => -1;

  /** The state of the one event in this output, on which both paths have to agree. */
  function judge(body, { split = (entries) => addLines(entries) } = {}) {
    const [report, slowReport] = [fast, slow].map((reader) => {
      reader.entries.load([Buffer.from(typeof body === "string" ? `${body}\n` : body)]);
      split(reader.entries);
      reader.take({});
      const { unexpected, reloaded, ...rest } = reader.takeReport();
      return { events: eventsIn(rest), unexpected, reloaded };
    });
    expect(report).toEqual(slowReport);
    if (report.reloaded) return "reloaded";
    if (report.unexpected > 0) return "unexpected";
    return report.events.map(([, , isIntact]) => (isIntact ? "intact" : "corrupted")).join();
  }

  return {
    forms,
    judge,
    judgeJson: (value, options) => judge(JSON.stringify(value), options),
    sent: (form) => sender.text(form, 0, 0, 0),
    event: (form) => arriving.text(form, 0, 0, 0),
    fields: (form) => Object.fromEntries(Object.entries(forms[form].fields).map(([name, [value]]) => [name, value])),
    codecSawFields: () => fast.entries.isMatched(0) && fast.entries.field(0, RECORD_FIELDS) !== 0,
  };
}

describe.each(["set-field", "parse-syslog", "unwrap-json"])("%s", (transform) => {
  const { forms, judge, judgeJson, sent, event, fields, codecSawFields } = bench(transform);
  const [message, right] = [event(1), fields(1)];

  test("is settled by the codec for each kind of input, and none passes unchanged", () => {
    for (const form of range(1, forms.length - 1)) {
      expect(judgeJson({ extra: [1], ...fields(form), message: event(form) })).toBe("intact");
      expect(codecSawFields()).toBe(true);
      expect(judge(sent(form))).toBe("corrupted");
      expect(judgeJson({ message: sent(form) })).toBe("corrupted");
    }
  });

  test.each(Object.keys(right))("needs %s, with its value, in an object that holds the event", (name) => {
    const { [name]: value, ...others } = right;
    for (const wrong of [undefined, null, "", `${value}0`, [value]]) {
      expect(judgeJson({ ...others, [name]: wrong, message })).toBe("corrupted");
    }
    expect(judgeJson({ ...others, aside: { [name]: value }, message })).toBe("corrupted");
    const line = JSON.stringify({ ...right, message });
    expect(judge(`{"${name}":0,${line.slice(1)}`)).toBe("intact");
    expect(judge(`${line.slice(0, -1)},"${name}":0}`)).toBe("corrupted");
  });

  test("lets the subject nest, encode again, and add any number of fields", () => {
    const many = Object.fromEntries(range(0, 70).map((index) => [`k${index}`, index]));
    expect(judgeJson({ ...right, log: { message } })).toBe("intact");
    expect(judgeJson({ event: { ...right, message } })).toBe("intact");
    expect(judgeJson({ event: JSON.stringify({ ...right, message }) })).toBe("intact");
    expect(judgeJson({ ...many, ...right, message })).toBe("intact");
  });

  test("in Telegraf's envelope, the codec settles it", () => {
    expect(judgeJson({ fields: { ...right, value: message }, name: "socket_listener", tags: {} })).toBe("intact");
    expect(codecSawFields()).toBe(true);
  });

  test("both paths agree wherever the fields and the event are nested", () => {
    const whole = Object.entries(right).map(([name, value]) => `"${name}":${JSON.stringify(value)}`);
    const members = fc.constantFrom(
      whole.join(),
      ...whole,
      `"${Object.keys(right)[0]}":0`,
      `"aside":{${whole}}`,
      '"in":1',
    );
    const level = fc.tuple(fc.array(members, { maxLength: 2 }), fc.array(members, { maxLength: 2 }), fc.boolean());
    const nest = (inner, [before, after, isInArray]) =>
      `{${[...before, `"in":${isInArray ? `[${inner}]` : inner}`, ...after]}}`;
    const states = new Set();
    forAll(
      fc.array(level, { minLength: 1, maxLength: 3 }),
      (levels) => void states.add(judge(levels.reduce(nest, JSON.stringify(message)))),
      FUZZ_RUNS,
    );
    expect([...states].sort()).toEqual(["corrupted", "intact", "unexpected"]);
  });

  test("passes an object exactly if the last member of each name is right, however it is spelled", () => {
    const good = Object.entries({ ...right, message });
    const bad = fc.tuple(fc.constantFrom(...Object.keys(right), "other"), fc.constantFrom("x", 0, null, right));
    const spelled = (value) => {
      const plain = fc.constant(JSON.stringify(value));
      return typeof value === "string" ? fc.oneof({ arbitrary: plain, weight: 15 }, spelling(value)) : plain;
    };
    const lines = fc
      .array(bad, { maxLength: 2 })
      .chain((extra) => fc.shuffledSubarray([...good, ...extra], { minLength: good.length + extra.length - 1 }))
      .chain((members) => fc.tuple(...members.map((member) => fc.tuple(...member.map(spelled)))))
      .map((members) => `{${members.map((member) => member.join(":")).join(",")}}`);
    const check = (line) => {
      const object = JSON.parse(line);
      const state = good.every(([name, value]) => object[name] === value) ? "intact" : "corrupted";
      expect(judge(line)).toBe(object.message ? state : "unexpected");
    };
    forAll(lines, check, FUZZ_RUNS);
  });
});

test("parse-syslog takes any spelling of the time and quoted numbers, but no constants", () => {
  const { judgeJson, sent, event, fields } = bench("parse-syslog");
  const right = { ...fields(1), message: event(1) };
  expect(sent(1)).toBe(`<134>1 2023-11-14T22:13:20.111Z web-1 checkout 4021 ID47 - ${event(1)}`);
  expect(judgeJson({ ...right, pid: "4021", time: "2023-11-14T23:13:20.1110+01:00" })).toBe("intact");
  expect(judgeJson({ ...right, time: "2023-11-14T22:13:20Z" })).toBe("corrupted");
  expect(judgeJson({ ...right, message: event(2) })).toBe("corrupted");
  expect(judgeJson({ ...right, message: sent(1) })).toBe("corrupted");
});

test("regex-mask needs the mask, and the secret nowhere in any spelling", () => {
  const { forms, judge, judgeJson, sent, event } = bench("regex-mask");
  for (const form of range(1, forms.length - 1)) {
    const [message, { secret }] = [event(form), forms[form]];
    expect(sent(form).replace(/card=\d{16}/, "card=****")).toBe(message);
    expect([judge(message), judgeJson({ message, id: "40000566" })]).toEqual(["intact", "intact"]);
    expect(judge(sent(form))).toBe("corrupted");
    expect(judgeJson({ message, original: sent(form) })).toBe("corrupted");
    expect(judgeJson({ message, cards: [Number(secret)] })).toBe("corrupted");
    expect(judgeJson({ message, [secret]: true })).toBe("corrupted");
    forAll(fc.oneof(spelling(secret), spelling(secret).chain(spelling)), (leak) => {
      expect(judge(`{"message":"${message}","leak":${leak}}`)).toBe("corrupted");
    });
  }
});

test("filter-route sends each severity to one place", () => {
  const outputs = ["main", "error"].map((only) =>
    bench("filter-route", {}, { routes: [{ firstLane: 0, lanes: 9, only }] }),
  );
  const [{ event, fields }] = outputs;
  const fates = range(1, 8).map((form) => {
    const value = { ...fields(form), message: event(form) };
    return [value.priority % 8, outputs.map(({ judgeJson }) => judgeJson(value))];
  });
  const [main, errors] = [
    ["intact", "unexpected"],
    ["unexpected", "intact"],
  ];
  const nowhere = ["unexpected", "unexpected"];
  expect(Object.fromEntries(fates)).toEqual({ 2: errors, 3: errors, 4: main, 5: main, 6: main, 7: nowhere });
});

test("an event from before a reload may have either value, and a later one only the new", () => {
  const { judgeJson, event } = bench("set-field", { reloads: true });
  const states = (form) => ["weir", "weir-reloaded"].map((value) => judgeJson({ m: event(form), processed_by: value }));
  const [probe, before, laterProbe, after] = range(0, 4).map(states);
  expect(probe).toEqual(["", ""]);
  expect(before).toEqual(["intact", "intact"]);
  expect(laterProbe).toEqual(["", "reloaded"]);
  expect(after).toEqual(["corrupted", "intact"]);
});

describe.each(ENCODINGS)("in OTLP as %s", (contentType, encode) => {
  const options = { split: (entries) => splitLogs(entries, contentType) };
  const added = pair("bench_marker", text("pipeline"));

  test("add-attribute needs an attribute of the record's own, whose last value counts", () => {
    const { judge, event, codecSawFields } = bench("add-attribute");
    const body = text(event(1));
    const others = [
      pair("bench_marker", text("pipelinf")),
      pair("bench_markes", text("pipeline")),
      pair("a", text("")),
    ];
    forAll(fc.array(fc.constantFrom(added, ...others), { maxLength: 4 }), (attributes) => {
      const isRight = attributes.findLast(({ key }) => key === added.key) === added;
      expect(judge(encode(logs([{ body, attributes }])), options)).toBe(isRight ? "intact" : "corrupted");
    });
    expect(judge(encode(logs([{ body }], { attributes: [added] })), options)).toBe("corrupted");
    expect(judge(encode(logs([{ body, attributes: [added] }, { body }])), options)).toBe("intact,corrupted");
    expect(codecSawFields()).toBe(true);
  });

  test("a secret may not leak into an attribute", () => {
    const { forms, judge, event } = bench("regex-mask");
    const record = (value) => encode(logs([{ body: text(event(1)), attributes: [pair("card", text(value))] }]));
    expect(judge(record("none"), options)).toBe("intact");
    expect(judge(record(forms[1].secret), options)).toBe("corrupted");
  });
});

test("add-attribute is settled by the codec in either order of a pair's fields, and before other attributes", () => {
  const { judge, event, codecSawFields } = bench("add-attribute");
  const pairs = fc.tuple(
    fc.constantFrom("bench_marker", "bench_markes"),
    fc.constantFrom("pipeline", "pipelinf"),
    fc.boolean(),
  );
  forAll(fc.array(pairs, { maxLength: 4 }), (attributes) => {
    const encoded = attributes.map(([key, value, isReversed]) => {
      const parts = [field(1, key), field(2, field(1, value))];
      return field(6, ...(isReversed ? parts.reverse() : parts));
    });
    const request = field(1, field(2, field(2, ...encoded, field(5, field(1, event(1))))));
    const isRight = attributes.findLast(([key]) => key === "bench_marker")?.[1] === "pipeline";
    const state = judge(request, { split: (entries) => splitLogs(entries, "application/x-protobuf") });
    expect([state, codecSawFields()]).toEqual([isRight ? "intact" : "corrupted", isRight]);
  });
});
