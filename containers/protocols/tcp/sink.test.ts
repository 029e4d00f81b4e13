import fc from "fast-check";
import { expect, test } from "vitest";
import { FUZZ_RUNS, forAll, range, upTo } from "../../common/testing/property.ts";
import { testEvents } from "../../events/testing/events.ts";
import { mutated } from "../../events/testing/json.ts";
import { Reader } from "../../receiver/reader.ts";
import { byLane, eventsIn } from "../../receiver/testing/requests.ts";
import { LineStream } from "./sink.ts";

const { spec, event } = testEvents({ eventBytes: 96 });
const reader = new Reader(spec);

function receive(chunks) {
  const stream = new LineStream(reader);
  for (const chunk of chunks) stream.add(Buffer.from(chunk));
  stream.end();
  const report = reader.takeReport();
  return { events: eventsIn(report), unexpected: report.unexpected, notes: report.notes };
}

const changed = (text, at) => `${text.slice(0, at)}${text[at] === "x" ? "y" : "x"}${text.slice(at + 1)}`;

/** Each gives a line, and what should be counted for it: intact, corrupted, or else unexpected. */
const SPELLINGS = [
  (text) => [text, true],
  (text) => [`${text}\r`, true],
  (text) => [JSON.stringify({ host: "a", message: text }), true],
  (text) => [` ${JSON.stringify({ log: JSON.stringify({ text }) })} `, true],
  (text, at) => [changed(text, 32 + (at % 64)), false],
  (text, at) => [JSON.stringify({ message: changed(text, 32 + (at % 64)) }), false],
  (text) => [`${JSON.stringify({ message: text })}}`, false],
  (text) => [`${text} `, false],
  (text) => [`\0${text}`, false],
  (text, at) => [text.slice(0, 31 + (at % 65)), false],
  (text, at) => [text.slice(0, at % 31), undefined],
  () => ["{é", undefined],
];

test("counts every line as it was written, wherever the chunks end", () => {
  const line = fc.tuple(fc.constantFrom(...SPELLINGS), upTo(1), upTo(2), upTo(1000));
  forAll(
    fc.tuple(fc.array(line, { maxLength: 30 }), fc.array(upTo(4000))),
    ([picks, cuts]) => {
      const lines = picks.map(([spell, lane, number, at]) => [lane, number, ...spell(event(lane, number), at)]);
      const body = Buffer.from(lines.map(([, , text]) => `${text}\n`).join(""));
      const ends = [...cuts.toSorted((a, b) => a - b), body.length];
      const seen = receive(ends.map((end, index) => body.subarray(ends[index - 1] ?? 0, end)));
      const marked = lines.filter(([, , , intact]) => intact !== undefined);
      expect(seen.events).toEqual(byLane(marked.map(([lane, number, , intact]) => [lane, number, intact])));
      expect(seen.unexpected).toBe(lines.length - marked.length);
    },
    FUZZ_RUNS,
  );
});

test("counts mutated lines, in any chunks, as it counts each line that String.split finds", () => {
  const line = fc.tuple(fc.constantFrom(...SPELLINGS), upTo(1), upTo(2), upTo(1000));
  const text = line.map(([spell, lane, number, at]) => `${spell(event(lane, number), at)[0]}\n`);
  forAll(
    fc.tuple(fc.array(mutated(text), { maxLength: 8 }), fc.array(upTo(1000))),
    ([parts, cuts]) => {
      const body = Buffer.concat([...parts, Buffer.from("\n")]);
      const ends = [...cuts.toSorted((a, b) => a - b), body.length];
      const seen = receive(ends.map((end, index) => body.subarray(ends[index - 1] ?? 0, end)));
      const lines = body.toString("latin1").split("\n").slice(0, -1);
      const alone = lines.map((each) => receive([Buffer.from(`${each}\n`, "latin1")]));
      expect(seen.events).toEqual(byLane(alone.flatMap(({ events }) => events)));
      expect(seen.unexpected).toBe(alone.reduce((sum, { unexpected }) => sum + unexpected, 0));
    },
    FUZZ_RUNS,
  );
});

test("finds one changed byte, wherever it is in a series of lines", () => {
  const lines = range(0, 3).map((number) => event(1, number, number));
  for (const at of range(0, lines[1].length)) {
    const { events } = receive([`${lines.with(1, changed(lines[1], at)).join("\n")}\n`]);
    expect(events.filter(([, , intact]) => intact).map(([, number]) => number)).toEqual([0, 2]);
  }
});

test("counts every empty line of a chunk that has more than can be held at once", () => {
  expect(receive([`${"\n".repeat(70_000)}${event(0, 7)}\n`])).toMatchObject({
    unexpected: 70_000,
    events: [[0, 7, true]],
  });
});

test("a line without end is unexpected once, and is not kept", () => {
  const endless = Array(2000).fill(Buffer.alloc(65_536, "z"));
  expect(receive([...endless, `z\n${event(1, 2)}\n`])).toMatchObject({ unexpected: 1, events: [[1, 2, true]] });
});

test("a last line with no line end counts only if it is whole", () => {
  expect(receive([event(0, 1)]).events).toEqual([[0, 1, true]]);
  expect(receive([event(0, 1).slice(0, 50)])).toEqual({ events: [], unexpected: 0, notes: { cutLines: 1 } });
});
