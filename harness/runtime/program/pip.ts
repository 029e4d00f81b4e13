import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { messageOf } from "../../errors.ts";
import { logProcess } from "../../log.ts";
import { Unavailable } from "../unavailable.ts";
import { runTool } from "./run-tool.ts";

export interface Wheel {
  name: string;
  version: string;
  platform: string;
  /** The program inside it. */
  path: string;
  formerPaths?: string[] | undefined;
  /** Undefined for a version or a platform that the subject does not pin. */
  sha256: string | undefined;
}

const PIPS = [["python3", "-m", "pip"], ["pip3"], ["pip"]] as const;

/** The user's own pip, which knows their index, proxy and certificates. */
export async function findPip(wheel: Wheel): Promise<readonly [string, ...string[]]> {
  for (const pip of PIPS) {
    const [program, ...args] = pip;
    const check = promisify(execFile)(program, [...args, "--version"], { timeout: 30_000 });
    logProcess(check.child);
    if (await check.catch(() => false)) return pip;
  }
  throw new Unavailable(
    `${wheel.name} is downloaded with pip, and there is none on PATH. Install it (Debian: apt install python3-pip), or give a program with --binary.`,
  );
}

/** Pip matches these tags literally, so each glibc baseline is named. A static program suits them all. */
function platformFlags(platform: string): string[] {
  // On macOS, pip's own choice of platform is right.
  if (!platform.startsWith("linux-")) return [];
  const architecture = platform.slice("linux-".length);
  const machine = { x64: "x86_64", arm64: "aarch64" }[architecture] ?? architecture;
  const glibcs = Array.from({ length: 36 }, (_, index) => `manylinux_2_${index + 5}`);
  return [...glibcs, "manylinux2014", "musllinux_1_1", "musllinux_1_2"].map((tag) => `--platform=${tag}_${machine}`);
}

/** Downloads a wheel into an empty folder, which also takes pip's temporary files. Runs none of the package's code. */
export async function pipDownload(wheel: Wheel, folder: string, signal: AbortSignal): Promise<string> {
  const [program, ...pip] = await findPip(wheel);
  const flags = ["--no-deps", "--only-binary=:all:", "--ignore-requires-python", "--no-cache-dir", "--no-input"];
  const args = [...pip, "download", ...flags, "--retries=2", ...platformFlags(wheel.platform), "--dest", folder];
  const env = { ...process.env, TMPDIR: folder, PIP_DISABLE_PIP_VERSION_CHECK: "1" };
  try {
    const { ok, stderr } = await runTool(program, [...args, `${wheel.name}==${wheel.version}`], { env, signal });
    if (!ok) throw new Error(stderr || "it gave no reason");
    const file = (await readdir(folder)).find((name) => name.endsWith(".whl"));
    if (!file) throw new Error("it saved no wheel");
    return join(folder, file);
  } catch (error) {
    signal.throwIfAborted();
    const lines = messageOf(error).trim().split("\n");
    const offline = lines.some((line) => line.includes("Retrying")) ? ", as its index does not answer" : "";
    throw new Unavailable(
      `pip could not download ${wheel.name} ${wheel.version} for ${wheel.platform}${offline} (${lines.at(-1)?.slice(0, 300)}). Check the version, the network and pip's settings, or give a program with --binary.`,
    );
  }
}
