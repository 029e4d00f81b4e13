import { execFileSync, spawn } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readSample } from "./sample.ts";
import { folderWith } from "./testing/files.ts";

const read = (contents) => readSample(join(folderWith({ "my.log": contents }), "my.log"));
const LINES = ['GET "/a" C:\\logs', "\tcafé €5"];
const TEXT = LINES.join("\n");

test.each([
  ["a byte-order mark", `\ufeff${TEXT}\n`],
  ["CRLF", `${LINES.join("\r\n")}\r\n`],
  ["gzip", gzipSync(TEXT)],
  ["NULs at its start", "\0".repeat(4096) + TEXT],
  ["CR", LINES.join("\r")],
  ["blank lines and trailing spaces", `\n${LINES.join("  \n \n")}\n\n`],
  ["UTF-16LE", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\ufeff${TEXT}`, "utf16le").swap16()],
])("a file with %s is the same sample", (_, contents) => {
  expect(read(contents)).toEqual({ id: read(TEXT).id, lines: LINES });
});

test("other lines are another sample", () => {
  expect(read(`${TEXT}!`).id).not.toBe(read(TEXT).id);
});

test("a stray byte in UTF-8 is replaced with a warning, and does not garble the other lines", () => {
  expect(read(Buffer.concat([Buffer.from(`${TEXT}\n`), Buffer.from("na\xefve", "latin1")]))).toMatchObject({
    lines: [...LINES, "na\ufffdve"],
    warnings: [expect.stringMatching(/my\.log: bytes that are not UTF-8/)],
  });
  expect(read("na\ufffdve").warnings).toBeUndefined();
});

test("a pipe is read to its end, and an endless file only to the limit", () => {
  const folder = folderWith({ "my.log": TEXT });
  execFileSync("mkfifo", ["pipe"], { cwd: folder });
  spawn("cp", ["my.log", "pipe"], { cwd: folder, stdio: "ignore" });
  expect(readSample(join(folder, "pipe")).lines).toEqual(LINES);
  expect(() => readSample("/dev/zero")).toThrow(/larger than the limit of 64 MiB/);
});

test("a long file gives stretches from end to end, so that neighbours stay together", () => {
  const { lines } = read(Array.from({ length: 200_000 }, (_, index) => index).join("\n"));
  expect([lines.length, lines[0], Number(lines.at(-1)) > 195_000]).toEqual([65_536, "0", true]);
  expect(lines.filter((line, index) => index > 0 && line - lines[index - 1] !== 1)).toHaveLength(63);
});

test("the parts of CRI lines are joined, each in its own stream", () => {
  const cri = ["stdout P a ", "stderr F oops", "stdout F b"].map((rest) => `2026-01-01T00:00:00.5Z ${rest}`);
  expect(read(cri.join("\n"))).toMatchObject({ lines: ["oops", "a b"], criPrefix: "2026-01-01T00:00:00.5Z stdout F " });
});

test("a line of 40 KB is kept, and one that no sink takes is left out with a warning", () => {
  const lines = ["\x01".repeat(40_960), "x".repeat(300_000)];
  expect(read(lines.join("\n"))).toMatchObject({
    lines: [lines[0]],
    warnings: [expect.stringMatching(/1 line of over/)],
  });
});

test.each([
  ["nothing", " \n\n", /my\.log: it has no lines/],
  ["a program", "\x7fELF\x02\x01\0x", /my\.log: this is not text.*unpack it/],
  ["UTF-16 with no mark", Buffer.from(TEXT, "utf16le"), /without a byte-order mark, save it as UTF-8/],
  ["half a gzip", gzipSync(TEXT).subarray(0, 20), /my\.log: cannot be read: it is damaged gzip/],
  ["a gzip of too much", gzipSync(Buffer.alloc(65 * 2 ** 20, "x"), { level: 1 }), /larger than the limit of 64 MiB/],
])("a file with %s is refused", (_, contents, message) => {
  expect(() => read(contents)).toThrow(message);
});
