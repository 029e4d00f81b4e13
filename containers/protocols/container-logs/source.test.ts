import { mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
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
  expect([0, 500, 10.25].map(criTime)).toEqual([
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
