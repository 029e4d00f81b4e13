import { extname } from "node:path";
import { parse as parseToml } from "smol-toml";
import { describe, expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { loadCatalog } from "../catalog/catalog.ts";
import { packageDir } from "../paths.ts";
import { planTrials } from "../plan/plan.ts";
import { imageReference } from "../runtime/docker/subject-image.ts";
import { render } from "./render.ts";
import { exampleWiring } from "./wiring.ts";

/** By a file's name, or else by its extension. */
const PARSERS = {
  ".yaml": parseYaml,
  ".yml": parseYaml,
  ".json": JSON.parse,
  ".toml": parseToml,
  "telegraf.conf": parseToml,
};

const { cases, subjects, broken } = loadCatalog(packageDir);

/** Each distinct file that the subject's trials get, before and after a reload, with a case that gives it. */
function filesOf(subject) {
  const { trials } = planTrials(cases.map((testCase) => ({ case: testCase, subject })));
  const found = new Map();
  for (const trial of trials) {
    for (const isReloaded of trial.job.features.includes("reload") ? [false, true] : [false]) {
      for (const [name, text] of Object.entries(render(trial, exampleWiring(trial), { isReloaded }).files)) {
        found.set(`${name}\n${text}`, { name, text, place: `${name} for ${trial.case.name} on ${trial.job.sink}` });
      }
    }
  }
  return [...found.values()];
}

test("every case and subject loads", () => expect(broken).toEqual([]));

describe.each(subjects)("$name", (subject) => {
  test("renders for every case that it supports, in a form that parses", () => {
    const files = filesOf(subject);
    expect(files).not.toEqual([]);
    for (const { name, text, place } of files) {
      const parse = PARSERS[name] ?? PARSERS[extname(name)] ?? String;
      expect(text.trim(), place).not.toBe("");
      expect(() => parse(text), place).not.toThrow();
    }
  });

  if (!subject.docker) return;
  test("has an image that is pinned to its version", () => {
    expect(imageReference(subject, {}).split(":").at(-1)).toContain(subject.version);
    expect(subject.version).toMatch(/\d/);
  });
});
