import { expect, test } from "vitest";
import { lastLines } from "./exits.ts";

const shown = (lines) => lastLines(lines.join("\n")).split("\n").slice(1);
const chatter = (count) => Array.from({ length: count }, (_, index) => `step ${index}, with no error`);

test("with no error, they are the last six", () => {
  expect([shown(chatter(9)), lastLines("\n")]).toEqual([chatter(9).slice(3), ""]);
});

test.for([
  "[2026/01/02 10:00:00] [error] [config] unknown configuration property 'x'",
  "2026-01-02 10:00:00 +0000 [error]: config error",
  "2026-01-02T10:00:00.1Z ERROR vector::cli: Configuration error.",
  "2026-01-02T10:00:00.1Z error service.go:1 it failed",
  "2026-01-02T10:00:00Z E! loading config file failed",
  "error: named argument `wrong` does not exist",
  "Error: failed to get config",
  '{"level":"fatal","msg":"no"}',
])("an error above them is shown: %s", (error) => {
  expect(shown([...chatter(3), error, ...chatter(20)])).toEqual([error, "…", ...chatter(20).slice(-5)]);
});

test("the first error and its cause stay in view behind later ones, and a repeat is shown once", () => {
  const retries = [1, 2, 3, 4, 5, 6, 7].map((count) => `[error] retry ${count} failed`);
  const lines = ["Error: decoding failed:", "'x' has invalid keys", ...retries, ...chatter(9)];
  expect(shown(lines)).toEqual([...lines.slice(0, 2), "…", retries.at(-1), "…", ...chatter(9).slice(-3)]);
});

test("margins, underlines and stack frames take no place", () => {
  expect(shown(["error: no", " |", "2 | x", " | ^^^", "  at run (ship.js:1:2)"])).toEqual(["error: no", "2 | x"]);
});
