import { execFileSync } from "node:child_process";
import { parseArgs } from "node:util";
import { expect, test } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { selectRows } from "../reproduce/selection.ts";
import { rowAt } from "../results/testing/rows.ts";
import { reproduceCommand } from "./reproduce-command.ts";

const wordsOf = (command) =>
  execFileSync("sh", ["-c", `printf '%s\\0' ${command}`], { encoding: "utf8" })
    .split("\0")
    .slice(0, -1);

test("the command selects its row, and no other", () => {
  const heads = [
    { params: { parallel: 1, batchSize: 10 } },
    { params: { parallel: 2, batchSize: 10, cpuLimit: 1 } },
    { params: { parallel: 1, batchSize: 10 }, profile: "publish" },
    { params: { parallel: 1, batchSize: 10 }, variant: "tuned" },
    { case: "other" },
    { params: { parallel: 1, batchSize: 10 }, provenance: { subjectVersion: "2.0" } },
    { params: { parallel: 1, batchSize: 10 }, provenance: { subjectVersion: null } },
  ];
  const rows = heads.map((head) => rowAt("ship", [1], head));
  const [one, many] = [{ type: "string" }, { type: "string", multiple: true }];
  const options = {
    case: many,
    set: many,
    profile: one,
    runtime: one,
    variant: one,
    config: one,
    "subject-version": one,
  };
  for (const row of rows) {
    const { values } = parseArgs({ args: wordsOf(reproduceCommand("ship.json", row, rows)).slice(3), options });
    expect(selectRows(rows, { ...values, subjectVersion: values["subject-version"] })).toEqual([row]);
  }
  expect(reproduceCommand("ship.json", rows[4], rows)).toBe("harness reproduce ship.json --case other");
});

test("a name stays one word, and a local build asks for its program", () => {
  const name = "it's $(echo x) `echo y`; *";
  const row = rowAt("ship", [1], { case: name, provenance: { origin: { kind: "local", name: "ship", digest: null } } });
  expect(wordsOf(reproduceCommand("a b.json", row, [row])).slice(2)).toEqual([
    "a b.json",
    "--case",
    name,
    "--binary",
    "PROGRAM",
  ]);
});

test.each([
  ["timberio/vector:0.50.0-debian", false],
  ["mine/vector", true],
])("a row from the image %s asks for an image: %s", (name, asks) => {
  const vector = loadCatalog().subjects.find((subject) => subject.name === "vector");
  const row = rowAt("vector", [1], { provenance: { origin: { kind: "image", name, digest: null } } });
  expect(reproduceCommand("a.json", row, [row], vector).includes("--image IMAGE")).toBe(asks);
});
