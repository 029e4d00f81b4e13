// Tries every `harness` line in the manual's sh blocks. CONTRIBUTING.md says how far each is taken.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadCatalog } from "../catalog/catalog.ts";
import { folderWith, SUBJECT } from "../catalog/testing/files.ts";
import { configMap } from "../check/testing/targets.ts";
import { EXIT } from "../errors.ts";
import { packageDir } from "../paths.ts";
import { selectRows } from "../reproduce/selection.ts";
import { checkRequestOf } from "../request/check-request.ts";
import { resultsFolder } from "../site/load.ts";
import { readResultsFile } from "../store/results-file.ts";
import { buildProgram } from "./program.ts";

const PAGES = ["README.md", "CONTRIBUTING.md", ...readdirSync(join(packageDir, "docs")).map((name) => `docs/${name}`)];
const SAMPLE = "sample-2cpu/tenzir.json";
const FLUENT_BIT = "[INPUT]\n  Name tcp\n  Port 5140\n[OUTPUT]\n  Name cloudwatch_logs\n";

/** Stand-ins for the files that a reader brings. */
const READERS_FILES = { YOUR_CONFIG: FLUENT_BIT, YOUR_LOG_FILE: "one\ntwo\n", YOUR_OLD_BUILD: "", YOUR_NEW_BUILD: "" };
const READERS_FILES_OF = {
  "docs/sizing.md": { "fluent-bit.conf": FLUENT_BIT },
  "docs/changes.md": { "new.conf": FLUENT_BIT, "old.conf": FLUENT_BIT },
  "docs/checking.md": {
    "fluent-bit.conf": FLUENT_BIT,
    "manifests/map.yaml": configMap("logs", { "fluent-bit.conf": `${FLUENT_BIT}[INPUT]\n  Name systemd\n` }),
    "my-shipper/subject.yaml": SUBJECT,
    "my-shipper/config.json.liquid": "{}",
  },
};

const nothing = () => {};

/** What takes the place of a command that would run for long, or touch the host. */
const INSTEAD = {
  check: (config, flags) => void checkRequestOf(loadCatalog(), config, flags),
  reproduce: (file, flags) => void selectRows(readResultsFile(file).results, flags),
  serve: (flags) => void resultsFolder(flags.results),
  receiver: nothing,
  calibrate: nothing,
  doctor: nothing,
  clean: nothing,
};

function blocksOf(text, language) {
  const blocks = [...text.matchAll(/^( *)```(\w*)\n([\s\S]*?)^\1```/gm)].filter(([, , name]) => name === language);
  return blocks.map(([, indent, , body]) => body.replace(new RegExp(`^${indent}`, "gm"), ""));
}

/** The simple commands of a script, each as its words, less comments and redirections. */
function commandsOf(script) {
  const commands = [[]];
  for (const [word] of script
    .replaceAll("\\\n", " ")
    .matchAll(/#.*|>>? *\S+|[\n;|&]+|(?:"[^"]*"|'[^']*'|[^\s;|&])+/g)) {
    if (/^[\n;|&]/.test(word)) commands.push([]);
    else if (!/^[#>]/.test(word)) commands.at(-1).push(word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
  }
  return commands.filter((words) => words.length > 0);
}

async function harness(words, instead) {
  let status = EXIT.passed;
  const program = buildProgram((given) => (status = given));
  if (instead) program.commands.find((command) => command.name() === words[0])?.action(instead);
  await program.parseAsync(words, { from: "user" });
  return status;
}

async function tryCommand(words, needsEc2) {
  if (needsEc2) return harness(words, nothing);
  expect(words, 'begin the block with "# Needs EC2"').not.toContain("--subject-host");
  if (!["run", "test"].includes(words[0])) return harness(words, INSTEAD[words[0]]);

  // A dry run would look for Docker without --json, and would download the subjects with --resume.
  const status = await harness([...words.filter((word) => word !== "--resume"), "--dry-run", "--json"]);
  // A later line may read the rows that this one would have saved.
  const saved = words.includes("--results") && words[words.indexOf("--results") + 1];
  if (saved && /^[\w-]+$/.test(saved)) cpSync(join("results", SAMPLE), join(saved, SAMPLE));
  return status;
}

/** Of the committed results it gets one file, and those that the scripts name: all would take seconds to validate. */
function enterFolderWith(files, scripts) {
  const [before, folder] = [process.cwd(), folderWith(files)];
  for (const path of [`results/${SAMPLE}`, ...(scripts.join("").match(/\bresults\/[\w./-]+/g) ?? [])])
    cpSync(join(packageDir, path), join(folder, path), { recursive: true });
  process.chdir(folder);
  onTestFinished(() => process.chdir(before));
}

/** Collects what the commands print, for a failure's message. */
function captureOutput() {
  const output = [];
  for (const stream of [process.stdout, process.stderr])
    vi.spyOn(stream, "write").mockImplementation((text) => output.push(text));
  for (const name of ["log", "error"]) vi.spyOn(console, name).mockImplementation((text) => output.push(text));
  onTestFinished(() => vi.restoreAllMocks());
  return output;
}

test("a script is split into the words of its commands", () => {
  expect(commandsOf('# a\nmake && harness run \\\n  --set "a b" >> "$OUT" || true  # harness c\n')).toEqual([
    ["make"],
    ["harness", "run", "--set", "a b"],
    ["true"],
  ]);
});

test.each(PAGES.filter((page) => page.endsWith(".md")))(
  "the commands of %s work",
  { timeout: 180_000 },
  async (page) => {
    // In the checkout of a reader who has followed the manual, the new subject's name is taken.
    const text = readFileSync(join(packageDir, page), "utf8").replaceAll("acme-shipper", "shipper-of-this-test");
    const others = ["", "bash", "shell", "console"].flatMap((language) => blocksOf(text, language));
    expect(others.join("\n"), "put commands in an sh block").not.toMatch(/^(\$ )?(npx )?harness [a-z]+/m);
    const scripts = blocksOf(text, "sh");
    if (scripts.length === 0) return;

    const given = blocksOf(text, "yaml").flatMap((yaml) =>
      /^# \S+\.yaml\n/.test(yaml) ? [[yaml.split(/\s/)[1], yaml]] : [],
    );
    enterFolderWith({ ...READERS_FILES, ...READERS_FILES_OF[page], ...Object.fromEntries(given) }, scripts);
    const output = captureOutput();
    for (const script of scripts) {
      for (const words of commandsOf(script)) {
        if (words[0] === "cp") cpSync(join(packageDir, words[1]), words[2]);
        if (!words.includes("harness")) continue;
        output.length = 0;
        const outcome = await tryCommand(
          words.slice(words.indexOf("harness") + 1),
          script.startsWith("# Needs EC2"),
        ).catch((error) => error.message);
        const allowed = words.includes("--strict") ? [EXIT.passed, EXIT.notRun] : [EXIT.passed];
        expect(outcome, `${words.join(" ")}\n${output.join("\n").slice(-2000)}`).toBeOneOf(allowed);
      }
    }
  },
);
