import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageDir } from "./paths.ts";

export function harnessVersion(): string {
  return JSON.parse(readFileSync(join(packageDir, "package.json"), "utf8")).version;
}

/** With `-dirty` if anything outside results/ has changed. Null for an installed copy, even inside another checkout. */
export function harnessCommit(checkout = packageDir): string | null {
  if (!existsSync(join(checkout, ".git"))) return null;
  const git = (...words: string[]) =>
    execFileSync("git", ["--no-optional-locks", "--git-dir=.git", ...words], {
      cwd: checkout,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "ignore"],
      timeout: 10_000,
    }).trim();
  try {
    return git("rev-parse", "HEAD") + (git("status", "--porcelain", "--", ".", ":(exclude)results") ? "-dirty" : "");
  } catch {
    return null;
  }
}

let identity: { harnessVersion: string; harnessCommit: string | null } | undefined;

/** Read once, as a process goes on running the code that it loaded, whatever happens to the checkout. */
export function thisHarness() {
  identity ??= { harnessVersion: harnessVersion(), harnessCommit: harnessCommit() };
  return identity;
}
