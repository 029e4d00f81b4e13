import { isUtf8 } from "node:buffer";
import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { gunzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { range } from "../../common/testing/property.ts";
import { makePayload } from "../../events/payload.ts";
import { Codec } from "../../events/wasm/codec.ts";
import { Lane } from "../../generator/lane.ts";
import { open as openFile } from "../file/source.ts";
import { criTime } from "./runtime-writer.ts";
import { open } from "./source.ts";

async function laneOf({ mix, files, openSource = open, ...load } = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), "containers-")));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const spec = { source: { dir, files }, payload: { seed: 1, eventBytes: 100, mix }, rate: 100, ...load };
  const [source, payload] = [openSource(spec), makePayload(spec.payload)];
  const lane = new Lane(0, source, new Codec(payload, source.frame), payload);
  await lane.sender.ready();
  const live = () => realpathSync(join(dir, "containers", readdirSync(join(dir, "containers"))[0]));
  return { dir, lane, live, names: () => readdirSync(dirname(live())).sort() };
}

const linesIn = (path) =>
  readFileSync(path, "latin1")
    .split("\n")
    .slice(0, -1)
    .map((line) => /^\S+Z (\w+) (\w) (.*)$/s.exec(line));

test("a time has nanoseconds, less their trailing zeros", () => {
  expect([0, 500, 10.25].map((ms) => criTime(ms))).toEqual([
    "1970-01-01T00:00:00Z",
    "1970-01-01T00:00:00.5Z",
    "1970-01-01T00:00:00.01025Z",
  ]);
});

test("the files and the link are where the kubelet puts them", async () => {
  const { dir, live } = await laneOf();
  expect(readdirSync(join(dir, "containers"))).toEqual([
    expect.stringMatching(/^web-0-\w{5}_shop_app-[0-9a-f]{64}\.log$/),
  ]);
  expect(live().slice(dir.length)).toMatch(/^\/pods\/shop_web-0-\w{5}_[0-9a-f-]{36}\/app\/0\.log$/);
});

test("a long line is cut every 16,384 bytes, with the other stream's line between its parts", async () => {
  const mix = [16_384, 40_000, 100].map((bytes) => ({ count: 1, bytes }));
  const { lane, live } = await laneOf({ mix: [...mix, { count: 1, blank: true, undeliverable: true }] });
  await lane.send(4, 0, 0);
  expect(linesIn(live()).map(([, stream, tag, text]) => `${stream} ${tag} ${text.length}`)).toEqual([
    "stdout F 16384",
    "stdout P 16384",
    "stderr F 100",
    "stdout P 16384",
    "stdout F 7232",
    "stdout F 0",
  ]);
});

test("rotation keeps the newest file as it is, compresses the older ones, and deletes the oldest", async () => {
  const { lane, live, names } = await laneOf({ files: { maxFiles: 4 } });
  for (let round = 0; round < 5; round++) {
    await lane.send(10, 0, 0);
    await lane.sender.act({ how: "rotate" });
  }
  expect(names().map((name) => name.replace(/\d{8}-\d{6}/, "TIME"))).toEqual([
    "0.log",
    "0.log.TIME.gz",
    "0.log.TIME.gz",
    "0.log.TIME",
  ]);
  expect(gunzipSync(readFileSync(join(dirname(live()), names()[1]))).toString()).toMatch(
    /^\S+ stdout F weir-\w+-00000014-/,
  );
  expect(lane.sender.deleted).toBe(40);
});

test("at full speed, a rotated file stays until its events have arrived", async () => {
  const { lane, names } = await laneOf({ rate: "max", backlog: 1, files: { maxFileBytes: 1000, rotateCheckMs: 10 } });
  await lane.send(10, 0, 0);
  await expect.poll(names).toHaveLength(2);
  await lane.send(10, 0, 0);
  await new Promise((resolve) => setTimeout(resolve, 100));
  expect(names()).toHaveLength(2);
  lane.sender.onArrived(10);
  // While a file is being compressed there are three names too.
  const endings = () => names().map((name) => name.replace(/\d{8}-\d{6}/, "TIME"));
  await expect.poll(endings, { timeout: 30_000 }).toEqual(["0.log", "0.log.TIME.gz", "0.log.TIME"]);
});

test("the file source keeps no more than its files either", async () => {
  const { dir, lane } = await laneOf({ openSource: openFile, files: { maxFileBytes: 1000, maxFiles: 3 } });
  for (let round = 0; round < 20; round++) {
    await lane.sender.ready();
    await lane.send(10, 0, 0);
  }
  expect([readdirSync(dir).length, lane.sender.deleted]).toEqual([3, 170]);
});

describe("Docker's json-file format", () => {
  const files = { logFormat: "docker" };
  const recordsIn = (path) =>
    readFileSync(path, "utf8")
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));

  /** The lines that a reader gets by joining the parts of each stream, in the order of their events. */
  function joined(records) {
    const textOf = (name) => records.flatMap(({ stream, log }) => (stream === name ? log : [])).join("");
    return ["stdout", "stderr"].flatMap((name) => textOf(name).split("\n").slice(0, -1)).sort();
  }

  function textsOf(mix, count) {
    const payload = makePayload({ seed: 1, eventBytes: 100, mix });
    const codec = new Codec(payload);
    return range(0, count)
      .map((number) => codec.text(payload.schedule[number % payload.schedule.length], 0, number, 0))
      .sort();
  }

  test("cuts a long line every 16,384 bytes, and ends only its last part with a line end", async () => {
    const mix = [16_384, 40_000, 100].map((bytes) => ({ count: 1, bytes }));
    const { lane, live } = await laneOf({ files, mix: [...mix, { count: 1, blank: true, undeliverable: true }] });
    await lane.send(4, 0, 0);
    expect(recordsIn(live()).map(({ stream, log }) => `${stream} ${log.length} ${log.endsWith("\n")}`)).toEqual([
      "stdout 16385 true",
      "stdout 16384 false",
      "stderr 101 true",
      "stdout 16384 false",
      "stdout 7233 true",
      "stdout 1 true",
    ]);
  });

  test("escapes as Go does", async () => {
    const { lane, live } = await laneOf({ files });
    await lane.sendLines(['<a href="x">&\\\t\x01é\u2028']);
    expect(readFileSync(live(), "utf8").replace(/\d{4}-[\d-]+T[\d:.]+Z/, "TIME")).toBe(
      '{"log":"\\u003ca href=\\"x\\"\\u003e\\u0026\\\\\\t\\u0001é\\u2028\\n","stream":"stdout","time":"TIME"}\n',
    );
  });

  test.for(["€", "😀", '"\\', "\x01"])("keeps long lines of %j whole", async (fill) => {
    const mix = [{ count: 1, bytes: 400_000, fill, text: "x" }];
    const { lane, live } = await laneOf({ files, mix });
    while (lane.written < 4) await lane.send(1, 0, 0);
    lane.sender.end();
    expect(joined(recordsIn(live())).join() === textsOf(mix, 4).join()).toBe(true);
  });

  test("has room in its buffer for the most that a write can grow", () => {
    const spec = {
      source: { files },
      payload: { seed: 1, eventBytes: 100, mix: [{ count: 1, bytes: 400_000, fill: "\x01" }] },
    };
    const [source, payload] = [open(spec), makePayload(spec.payload)];
    const codec = new Codec(payload, source.frame);
    const [{ write }, start] = [source.sender(0, codec, payload), Lane.allocate(source, codec)];
    const ends = [0, 1].map((number) => write(start, 1, 0, number, 0));
    expect(Math.max(...ends)).toBeLessThanOrEqual(codec.allocate(0));
  });

  test("replaces bytes that are not UTF-8", async () => {
    const { lane, live } = await laneOf({ files, mix: [{ count: 1, invalidUtf8: true }] });
    await lane.send(1, 0, 0);
    expect([isUtf8(readFileSync(live())), recordsIn(live())[0].log]).toEqual([
      true,
      expect.stringContaining("\ufffd~"),
    ]);
  });

  test("leaves whole records on both sides of a rotation that falls inside a line", async () => {
    const mix = [{ count: 1, bytes: 40_000, fill: "€" }];
    const { lane, live, names } = await laneOf({ files, mix });
    const rotated = lane.sender.act({ how: "rotate" });
    await setImmediate();
    await lane.send(1, 0, 0);
    await rotated;
    lane.sender.end();
    const [after, before] = names().map((name) => recordsIn(join(dirname(live()), name)));
    expect([before.length, after.length]).toEqual([1, 2]);
    expect(joined([...before, ...after])).toEqual(textsOf(mix, 1));
  });

  test("on a host with no Kubernetes, is in a folder named after the container, with no link", async () => {
    const { dir, lane } = await laneOf({ files: { ...files, containers: "docker", isStdoutOnly: true } });
    await lane.send(16, 0, 0);
    const [id, ...others] = readdirSync(dir);
    expect([id, others]).toEqual([expect.stringMatching(/^[0-9a-f]{64}$/), []]);
    expect(recordsIn(join(dir, id, `${id}-json.log`)).map(({ stream }) => stream)).toEqual(Array(16).fill("stdout"));
  });
});
