import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { untilHostMaySync, withNoHostSync } from "./host-sync.ts";

test("a trial's end waits for every power cut, also one that begins meanwhile or fails", async () => {
  const events = [];
  const watch = (name, turns, ending = () => {}) =>
    withNoHostSync(async () => {
      for (let turn = 0; turn < turns; turn++) await setImmediate();
      events.push(name);
      ending();
    });
  const first = watch("first", 1);
  const ended = untilHostMaySync().then(() => events.push("end"));
  const second = watch("second", 3, () => {
    throw new Error("broke");
  });
  await Promise.all([first, ended, expect(second).rejects.toThrow("broke")]);
  expect(events).toEqual(["first", "second", "end"]);
});
