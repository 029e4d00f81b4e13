import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { ChannelClosed, streamChannel } from "./channel.ts";

function connected(handlers) {
  const [there, back] = [new PassThrough(), new PassThrough()];
  return { near: streamChannel(back, there), far: streamChannel(there, back).answer(handlers), there, back };
}

test("each call gets its own answer, in whatever order they come, and in both directions", async () => {
  let release = () => {};
  const { near, far } = connected({
    slow: () =>
      new Promise((resolve) => {
        release = resolve;
      }),
    echo: (value) => value,
  });
  near.answer({ double: (value) => 2 * value });
  const slow = near.call("slow");
  expect(await near.call("echo", { text: "two\nlines é" })).toEqual({ text: "two\nlines é" });
  expect(await far.call("double", 21)).toBe(42);
  release("late");
  expect(await slow).toBe("late");
});

test("a handler's error and an unknown call reject that call alone", async () => {
  const { near } = connected({ fail: () => Promise.reject(new Error("no port")), echo: (value) => value });
  await expect(near.call("fail")).rejects.toThrow("no port");
  await expect(near.call("other")).rejects.toThrow('unknown call "other"');
  expect(await near.call("echo", 1)).toBe(1);
});

test("a missing argument or result stays undefined", async () => {
  const { near } = connected({ kind: (value) => typeof value, nothing: () => {} });
  expect([await near.call("kind", undefined), await near.call("nothing")]).toEqual(["undefined", undefined]);
});

test("news arrives in order, and news that nobody listens for is dropped", async () => {
  const heard = [];
  const { near } = connected({ news: (value) => heard.push(value), heard: () => heard });
  near.tell("news", 1);
  near.tell("other", 2);
  near.tell("news", 3);
  expect(await near.call("heard")).toEqual([1, 3]);
});

test.each([
  ["its input ends", ({ back }) => back.end(), "the other side ended"],
  ["its input fails", ({ back }) => back.destroy(new Error("reset")), "reset"],
  ["a line is not JSON", ({ back }) => back.write("Segmentation fault\n"), "no control message: Segmentation fault"],
  ["a line is no message", ({ back }) => back.write("7\n"), "no control message: 7"],
])("waiting and later calls are rejected when %s", async (_, disturb, reason) => {
  const ends = connected({ never: () => new Promise(() => {}) });
  const waiting = ends.near.call("never");
  disturb(ends);
  await expect(waiting).rejects.toThrow(reason);
  await expect(ends.near.call("never")).rejects.toBeInstanceOf(ChannelClosed);
});
