import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "./catalog/testing/files.ts";
import { skipIfMissing } from "./e2e/needs.ts";
import { RunError } from "./errors.ts";
import { writeOutputFile } from "./output-file.ts";

test("makes the file's folder", () => {
  const file = join(folderWith(), "a/b/report.html");
  writeOutputFile(file, "text");
  expect(readFileSync(file, "utf8")).toBe("text");
});

test("a full disk is a RunError that names the path and the cause", (context) => {
  skipIfMissing(context, existsSync("/dev/full") ? undefined : "it needs /dev/full");
  const write = () => writeOutputFile("/dev/full", "text");
  expect(write).toThrow(RunError);
  expect(write).toThrow(/^\/dev\/full cannot be written: the disk is full/);
});

test.for([
  ["file/report.html", /file\/report.html cannot be written: a part of its path is not a folder/],
  ["folder", /folder cannot be written: it is a folder/],
])("%s is refused with its cause", ([name, message]) => {
  expect(() => writeOutputFile(join(folderWith({ file: "", "folder/a": "" }), name), "text")).toThrow(message);
});
