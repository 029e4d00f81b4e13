import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { whyNoBubblewrap } from "./process/bubblewrap.ts";
import { prepareSubject } from "./select.ts";
import { quiet } from "./testing/quiet.ts";
import { subjectWith } from "./testing/scripts.ts";

const procfs = vi.hoisted(() => ({ read: (_path: string): string | undefined => undefined }));
vi.mock("../../containers/collector/procfs.ts", async (original) => {
  const real = await original();
  return { ...real, readText: (path) => procfs.read(path) ?? real.readText(path) };
});
afterEach(() => vi.unstubAllEnvs());

function programs(scripts) {
  const folder = folderWith(
    Object.fromEntries(Object.entries(scripts).map(([name, text]) => [name, `#!/bin/sh\n${text}`])),
  );
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  return folder;
}

test.runIf(process.platform === "linux").for([
  ["kernel/apparmor_restrict_unprivileged_userns", "1", 'sysctl -w kernel.apparmor_restrict_unprivileged_userns=0"'],
  ["user/max_user_namespaces", "0", 'sysctl -w user.max_user_namespaces=15000"'],
  ["kernel/other", "0", "(bwrap: refused). Allow user namespaces, or install Docker"],
])("where bubblewrap fails and %s is %s, the message has the cure", ([setting, value, cure]) => {
  vi.stubEnv("PATH", programs({ bwrap: "echo bwrap: refused >&2; exit 1", nsenter: "" }));
  procfs.read = (path) => (path === `/proc/sys/${setting}` ? `${value}\n` : "");
  expect(whyNoBubblewrap()).toContain(cure);
});

test.for([
  [
    "unconfined",
    "ship (enforce)",
    [expect.stringMatching(/AppArmor confines .+ship with the profile "ship".*--binary/)],
  ],
  ["unconfined", "ship (complain)", []],
  ["docker-default (enforce)", "docker-default (enforce)", []],
])("the warnings where AppArmor labels the harness %s and the subject %s", async ([harness, subject, warnings]) => {
  const label = (path) => (path.startsWith(`/proc/${process.pid}/`) ? harness : subject);
  procfs.read = (path) => (path.includes("/attr/") ? `${label(path)}\n` : undefined);
  vi.stubEnv("WEIR_CACHE_DIR", folderWith());
  const command = [join(programs({ ship: "echo 1.0.0" }), "ship")];
  const notes = [];
  await prepareSubject(subjectWith({ command, versionArgs: ["-v"] }), {}, "process", {
    ...quiet,
    note: (text) => notes.push(text),
  });
  expect(notes).toEqual(warnings);
});
