import { spawn } from "node:child_process";
import { once } from "node:events";
import { afterEach, expect, test, vi } from "vitest";
import { debug, logProcess, setVerbose } from "./log.ts";

afterEach(() => {
  setVerbose(false);
  vi.unstubAllGlobals();
});

function stderrLines() {
  const lines = [];
  const stderr = { write: (text) => lines.push(text) };
  vi.stubGlobal("process", Object.create(process, { stderr: { value: stderr } }));
  return lines;
}

test("writes nothing unless verbose, and then a timestamped line with control characters escaped", () => {
  const lines = stderrLines();
  debug("hidden");
  setVerbose(true);
  debug("shown \x1b[31m");
  expect(lines).toEqual([expect.stringMatching(/^\d{4}-[\d-]+T[\d:.]+Z shown \\x1b\[31m\n$/)]);
});

test("logs a process's start and exit, and not its arguments", async () => {
  const child = spawn(process.execPath, ["-e", "process.exit(7)", "secret"]);
  const lines = stderrLines();
  setVerbose(true);
  await once(logProcess(child, "node"), "exit");
  expect(lines.map((line) => line.replace(/^\S+ /, ""))).toEqual([
    `process node (pid ${child.pid}): started\n`,
    `process node (pid ${child.pid}): exit status 7\n`,
  ]);
});
