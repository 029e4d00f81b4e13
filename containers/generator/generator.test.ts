import { setImmediate as settle } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { nowMs } from "../common/clock.ts";
import { Generator } from "./generator.ts";
import { asLine } from "./source.ts";

test("a connection that is made during a pause is closed again", async () => {
  let [isOpen, accept] = [false, undefined];
  const accepted = new Promise((resolve) => (accept = resolve));
  const sender = {
    ready: () => accepted.then(() => (isOpen = true)),
    send: async () => true,
    end: () => (isOpen = false),
  };
  const load = { payload: { seed: 1, eventBytes: 64 }, lanes: 1, rate: "max", tickMs: 1, backlog: "off" };
  const generator = new Generator(load, [
    { source: { frame: asLine, sender: () => sender }, firstLane: 0, laneIds: [0] },
  ]);
  generator.load(nowMs(), Number.POSITIVE_INFINITY);
  await settle();
  await generator.pause();
  accept();
  await settle();
  expect(isOpen).toBe(false);
});

describe("a load whose time is over before it starts", () => {
  function load(rate) {
    const sender = { ready: async () => {}, send: async () => true, end() {} };
    const spec = { payload: { seed: 1, eventBytes: 64 }, lanes: 1, rate, tickMs: 1, backlog: "off" };
    const generator = new Generator(spec, [
      { source: { frame: asLine, sender: () => sender }, firstLane: 0, laneIds: [0] },
    ]);
    const epochMs = Math.floor(nowMs()) - 600;
    return generator.load(epochMs, epochMs + 500).then(() => generator.sent().lanes[0].confirmed);
  }

  test("is an error at full speed, and not a subject that took nothing", async () => {
    await expect(load("max")).rejects.toThrow(/held up until the window had ended/);
  });

  test("is sent whole at a fixed rate", async () => {
    expect(await load(100)).toBe(50);
  });
});
