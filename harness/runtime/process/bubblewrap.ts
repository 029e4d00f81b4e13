import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { constants, hostname } from "node:os";
import { dirname, join } from "node:path";
import { listPids, readStat, readText } from "../../../containers/collector/procfs.ts";
import { isInside } from "../../catalog/text-file.ts";
import { RunError } from "../../errors.ts";
import { findOnPath } from "../program/path.ts";
import { type Exit, type Sandbox, stateDirsOf } from "../runtime.ts";
import { CA_BUNDLES, PLAIN_PATH } from "../variables.ts";
import type { Child, ChildOptions } from "./child.ts";
import { sendSignal } from "./leftovers.ts";

/** All of the host that a subject sees, besides its own program. It can write to none of it. */
const SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib64", "/opt", "/nix", "/sys"];
const FROM_ETC = ["ld.so.cache", "alternatives", "passwd", "group", "localtime", "services", "protocols"].map(
  (name) => `/etc/${name}`,
);
/** Root in its own user namespace, so that the mock can listen on port 443. */
const NAMESPACES = ["--unshare-user", "--uid", "0", "--gid", "0", "--unshare-net", "--dev-bind", "/", "/"];

/** The kernel's settings that keep user namespaces from ordinary users. Ubuntu has set the first since 24.04. */
const RESTRICTIONS = [
  { setting: "kernel.apparmor_restrict_unprivileged_userns", forbids: "1", allows: "0" },
  { setting: "kernel.unprivileged_userns_clone", forbids: "0", allows: "1" },
  { setting: "user.max_user_namespaces", forbids: "0", allows: "15000" },
];

function howToAllowNamespaces(): string {
  const changes = RESTRICTIONS.filter(
    ({ setting, forbids }) => readText(`/proc/sys/${setting.replace(".", "/")}`)?.trim() === forbids,
  ).map(({ setting, allows }) => `${setting}=${allows}`);
  if (changes.length === 0) return "Allow user namespaces";
  return `This host restricts user namespaces. Allow them to every program until the next boot with "sudo sysctl -w ${changes.join(" ")}" (docs/running.md has more)`;
}

let hasWorked = false;

/** Why no sandbox can be made without an engine, and what to do about it. Null if one can. */
export function whyNoBubblewrap(): string | null {
  if (hasWorked) return null;
  const bwrap = findOnPath("bwrap");
  if (process.platform !== "linux") return "bubblewrap runs only on Linux. Install Docker";
  if (!bwrap || !findOnPath("nsenter"))
    return "bubblewrap is not installed. Install it (apt install bubblewrap util-linux), or Docker";
  const { status, stderr } = spawnSync(bwrap, [...NAMESPACES, "true"], {
    encoding: "utf8",
    env: { PATH: PLAIN_PATH },
    timeout: 20_000,
  });
  hasWorked = status === 0;
  return hasWorked
    ? null
    : `bubblewrap cannot make a sandbox here (${stderr?.trim()}). ${howToAllowNamespaces()}, or install Docker`;
}

/** The largest parts of the host's `path` that can be shown without hiding one of the sandbox's own files or folders. */
function partsAround(path: string, own: string[]): string[] {
  if (own.includes(path)) return [];
  if (!own.some((each) => isInside(path, each))) return [path];
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(path).flatMap((name) => partsAround(join(path, name), own));
}

/** One trial's sandbox. A process that only waits holds the network namespace, which each part then enters. */
export class Bubblewrap {
  readonly #root: string;
  readonly #mounts: string[];
  readonly #sandbox: Sandbox;
  readonly #workingDir: string;
  /** Made in the holder's mount namespace, so that they outlive the subject. */
  readonly #smallDisks: string[];
  #holder: Promise<number> | undefined;

  /** `readable` and `writable` are paths of the host that keep their names inside. */
  constructor(
    root: string,
    sandbox: Sandbox,
    { readable, writable, dataDir }: { readable: string[]; writable: string[]; dataDir: string },
  ) {
    const {
      files,
      keyFiles,
      folders,
      volatileFolders,
      workingDir = dataDir,
      inputDirs,
      hosts,
      nameServer,
      stateDiskBytes,
    } = sandbox;
    this.#workingDir = workingDir;
    this.#smallDisks = (stateDiskBytes ? stateDirsOf(sandbox, dataDir) : []).flatMap((dir) => [
      ...["--size", `${stateDiskBytes}`],
      ...["--tmpfs", dir === dataDir ? dir : join(root, dir)],
    ]);
    this.#root = root;
    this.#sandbox = sandbox;
    const ownFolders = [...folders, ...volatileFolders, workingDir, ...inputDirs];
    for (const folder of ["/tmp", ...ownFolders]) mkdirSync(join(root, folder), { recursive: true });
    for (const [path, text] of Object.entries(files)) this.#write(path, text);
    const names = Object.entries(hosts).map(([host, address]) => `${address} ${host}\n`);
    this.#write("/etc/hosts", `127.0.0.1 localhost ${hostname()}\n${names.join("")}`);
    this.#write("/etc/nsswitch.conf", `hosts: files${nameServer ? " dns" : ""}\npasswd: files\ngroup: files\n`);
    if (nameServer) this.#write("/etc/resolv.conf", `nameserver ${nameServer}\n`);
    const own = [...ownFolders, ...Object.keys(files), ...keyFiles];
    const shown = [...SYSTEM, ...FROM_ETC].flatMap((path) => partsAround(path, own));
    this.#mounts = [
      ...["--bind", root, "/", "--dev", "/dev", "--proc", "/proc"],
      // Even with no capability, root could change the kernel's settings through these.
      ...["/proc/sys", "/proc/sysrq-trigger", "/proc/irq", "/proc/bus"].flatMap((path) => [
        "--ro-bind-try",
        path,
        path,
      ]),
      ...shown.flatMap((path) => ["--ro-bind-try", path, path]),
      ...volatileFolders.flatMap((folder) => ["--tmpfs", folder]),
      ...readable.flatMap((path) => ["--ro-bind-try", path, path]),
      ...writable.flatMap((path) => ["--bind", path, path]),
    ];
  }

  trust(ca: string, keys = ca): void {
    for (const path of this.#sandbox.keyFiles) this.#write(path, keys);
    for (const path of CA_BUNDLES) this.#write(path, ca);
  }

  /** Starts a part inside. `start` starts a process on the host, and ends it with the trial. */
  async start(options: ChildOptions, start: (options: ChildOptions, role?: string) => Promise<Child>): Promise<Child> {
    this.#holder ??= this.#hold(start);
    const enter = [
      findOnPath("nsenter") as string,
      `--target=${await this.#holder}`,
      "--user",
      "--net",
      ...(this.#smallDisks.length > 0 ? ["--mount"] : []),
      "--preserve-credentials",
    ];
    const limits = [
      "--unshare-pid",
      "--unshare-ipc",
      "--die-with-parent",
      "--cap-drop",
      "ALL",
      "--cap-add",
      "CAP_NET_BIND_SERVICE",
    ];
    const inside = [findOnPath("bwrap") as string, ...limits, ...this.#mounts, "--chdir", this.#workingDir, "--"];
    const child = await start({ ...options, command: [...enter, ...inside, ...options.command] });
    return { ...child, signal: (name) => signalInside(child, name), exited: child.exited.then(asSeenInside) };
  }

  async #hold(start: (options: ChildOptions, role: string) => Promise<Child>): Promise<number> {
    const command = [
      findOnPath("bwrap") as string,
      ...NAMESPACES,
      ...this.#smallDisks,
      "sh",
      "-c",
      "echo $$; exec cat",
    ];
    const holder = await start(
      { command, cwd: this.#root, env: { PATH: PLAIN_PATH }, cpus: undefined, controlled: true },
      "sandbox",
    );
    const [line] = await Promise.race([once(holder.stdout, "data"), holder.exited.then(() => [])]);
    if (!Number(`${line}`)) throw new RunError(`bubblewrap could not make a sandbox: ${holder.log().trim()}`);
    return Number(`${line}`);
  }

  #write(path: string, text: string): void {
    mkdirSync(join(this.#root, dirname(path)), { recursive: true });
    writeFileSync(join(this.#root, path), text);
  }
}

/** bwrap passes no signal on. Its child is the sandbox's init, and that one's first child is the program. */
function signalInside(outer: Child, name: NodeJS.Signals): void {
  const childOf = (pid: number) => listPids().find((each) => readStat(each)?.parent === pid) ?? 0;
  const init = name === "SIGKILL" ? 0 : childOf(outer.pid);
  const program = init && childOf(init);
  if (program) sendSignal(program, name);
  else outer.signal(name);
}

/** bwrap reports a death by signal as 128 plus its number. */
function asSeenInside(exit: Exit): Exit {
  const signal = Object.entries(constants.signals).find(([, number]) => number + 128 === exit.status)?.[0];
  return signal ? { ...exit, status: null, signal } : exit;
}
