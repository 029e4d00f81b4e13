import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { HARDWARE, madeUpRow } from "../results/testing/rows.ts";
import { formatResultsFile, readResultsFile, readRows } from "./results-file.ts";

const contents = { formatVersion: 1, hardware: HARDWARE, subject: "ship", results: [madeUpRow()] };
const text = formatResultsFile(contents);
const dated = (date) => text.replace("2026-01-01T00:00:00.000Z", date);
const read = (bytes) => readResultsFile(join(folderWith({ "ship.json": bytes }), "ship.json"));

test.each([
  ["a byte-order mark", `\ufeff${text}`],
  ["CRLF and trailing spaces", text.replaceAll("\n", "  \r\n")],
  ["UTF-16 BE", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["a time in another zone", dated("2025-12-31T20:30:00-03:30")],
  ["a space in a time", dated("2026-01-01 00:00:00.000Z")],
])("results with %s are the same results", (_, bytes) => expect(read(bytes)).toEqual(contents));

test("a summary that was edited by hand is not shown", () => {
  const failed = madeUpRow({ params: { parallel: 0 } }, [{ verdict: "fail", reasons: ["It died."] }]);
  const better = { verdict: "pass", reasons: [], exceeded: [], eventsPerSecond: { median: 1e9, min: 1e9, max: 1e9 } };
  const edited = JSON.stringify({ ...contents, results: [{ ...failed, ...better, harm: undefined }] });
  expect(readRows(join(folderWith({ "ship.json": edited }), "ship.json"))).toEqual([
    { hardware: HARDWARE, row: failed },
  ]);
});

test("a time with no zone is refused", () => {
  expect(() => read(dated("2026-01-01T00:00:00"))).toThrow(/results\[0\].provenance.date/);
});
