import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, realpathSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { moveInto } from "../../../containers/collector/cgroup.ts";
import { RunError } from "../../errors.ts";
import { helpersDir } from "../../paths.ts";
import type { LocalServer } from "../program/java-server.ts";
import {
  CA_FILE,
  EMPTY_SANDBOX,
  type EnvironmentOptions,
  type Helper,
  KEYS_FILE,
  type Launch,
  type RunningServer,
  type RunningSubject,
  type TrialEnvironment,
} from "../runtime.ts";
import { invocationFolder, makeFolder, removeFolder } from "../temp-folders.ts";
import { PLAIN_PATH, subjectEnvironment } from "../variables.ts";
import { Bubblewrap } from "./bubblewrap.ts";
import { makeCgroup, removeCgroup } from "./cgroups.ts";
import { type Child, type ChildOptions, startChild } from "./child.ts";
import { killByHomeFolder, recordSubject } from "./leftovers.ts";
import { privateLoopback, USUAL_LOOPBACK } from "./loopback.ts";
import { filesOf, startLocalServer } from "./server.ts";

export class ProcessEnvironment implements TrialEnvironment {
  /** Set by tests, in which every trial runs beside others. */
  static isHostShared = false;

  readonly listenHost: string;
  readonly subjectHost: string;
  readonly receiverHost: string;
  readonly serverHost: string;
  readonly isolated = false;
  readonly dirs: TrialEnvironment["dirs"];
  readonly #folder: string;
  readonly #options: EnvironmentOptions;
  readonly #commandFor: (launch: Launch) => string[];
  readonly #parts: { role: string; started: Promise<Child> }[] = [];
  readonly #sandbox: Bubblewrap | undefined;
  readonly #server: LocalServer | undefined;
  readonly #cgroups: string[] = [];
  #closing: Promise<{ kept: string[] }> | undefined;

  /** `programFile` is what a sandbox has to show, besides Node and the subject's folder. */
  constructor(
    subjectDir: string,
    commandFor: (launch: Launch) => string[],
    options: EnvironmentOptions,
    { programFile, server }: { programFile?: string | undefined; server?: LocalServer | undefined } = {},
  ) {
    const isSandboxed = options.sandbox !== undefined || options.needsIsolation;
    const sharesNetwork = !isSandboxed && (options.runsBesideOthers || ProcessEnvironment.isHostShared);
    this.listenHost = sharesNetwork ? privateLoopback() : USUAL_LOOPBACK;
    this.subjectHost = this.listenHost;
    this.receiverHost = this.listenHost;
    this.serverHost = this.listenHost;
    this.#server = server;
    this.#options = options;
    this.#commandFor = commandFor;
    this.#folder = options.keep ? makeFolder("kept") : mkdtempSync(join(invocationFolder(), "trial-"));
    this.dirs = {
      configDir: join(this.#folder, "config"),
      dataDir: join(this.#folder, "data"),
      inputDir: join(this.#folder, "input"),
      subjectDir,
      helpersDir,
    };
    mkdirSync(this.dirs.configDir);
    mkdirSync(this.dirs.dataDir);
    mkdirSync(this.dirs.inputDir);
    if (server) mkdirSync(this.#serverDir);
    if (!isSandboxed) return;
    const { configDir, dataDir, inputDir } = this.dirs;
    const { sandbox = EMPTY_SANDBOX } = options;
    // Entry by entry, as the folder may also be the config's, which has to be writable.
    const ownFiles = readdirSync(subjectDir).map((name) => join(subjectDir, name));
    const readable = [
      process.execPath,
      helpersDir,
      ...ownFiles,
      ...(programFile ? [programFile] : []),
      ...filesOf(server),
    ];
    this.#sandbox = new Bubblewrap(join(this.#folder, "root"), sandbox, {
      dataDir,
      readable,
      writable: [configDir, dataDir, inputDir, ...(server ? [this.#serverDir] : [])],
    });
  }

  async portFor(): Promise<number> {
    const server = createServer().listen(0, this.listenHost);
    await once(server, "listening");
    const { port } = server.address() as AddressInfo;
    await once(server.close(), "close");
    return port;
  }

  startHelper(role: "generator" | "receiver" | "collector"): Promise<Helper> {
    return this.#start(role, {
      command: [process.execPath, join(helpersDir, `${role}.mjs`)],
      cwd: this.#folder,
      env: { PATH: PLAIN_PATH },
      cpus: this.#options.cpus?.harness,
      controlled: true,
    });
  }

  startServer(launch: Parameters<TrialEnvironment["startServer"]>[0]): Promise<RunningServer> {
    const start = (options: ChildOptions) => this.#start("server", options);
    const places = { dir: this.#serverDir, cpus: this.#options.cpus?.harness };
    return startLocalServer(this.#server as LocalServer, launch, places, start);
  }

  async writeConfig(files: Record<string, string>): Promise<void> {
    if (files[CA_FILE]) this.#sandbox?.trust(files[CA_FILE], files[KEYS_FILE]);
    for (const [name, text] of Object.entries(files)) {
      await writeFileAtomic(join(this.dirs.configDir, name), text, { fsync: false });
    }
  }

  async startSubject(launch: Launch): Promise<RunningSubject> {
    const { dataDir } = this.dirs;
    const { pid, exited, log, signal } = await this.#start("subject", {
      command: this.#commandFor(launch),
      cwd: dataDir,
      env: { PATH: PLAIN_PATH, ...subjectEnvironment(dataDir, launch.env) },
      cpus: this.#options.cpus?.subject,
      controlled: false,
      killDetached: () => killByHomeFolder(this.#folder),
    });
    recordSubject(pid);
    const hasOwnMounts = this.#options.sandbox?.stateDiskBytes !== undefined;
    const target = {
      pid,
      isolated: false,
      hasOwnMounts,
      cgroup: this.#ownCgroupFor(pid),
      workDir: realpathSync(this.#folder),
    };
    return {
      exited,
      log,
      signal: async (name) => signal(name),
      throttledSeconds: async () => null,
      startCollector: async () => ({ helper: await this.startHelper("collector"), target }),
    };
  }

  close(): Promise<{ kept: string[] }> {
    this.#closing ??= this.#remove();
    return this.#closing;
  }

  get #serverDir(): string {
    return join(this.#folder, "server");
  }

  #ownCgroupFor(pid: number): string | undefined {
    const dir = this.#closing ? undefined : makeCgroup();
    if (dir) this.#cgroups.push(dir);
    return dir && moveInto(dir, pid) ? dir : undefined;
  }

  /** The collector stays outside a sandbox, from where it can see the subject. */
  #start(role: string, options: ChildOptions): Promise<Child> {
    if (!this.#sandbox || role === "collector") return this.#spawn(role, options);
    return this.#sandbox.start(options, (outer, outerRole = role) => this.#spawn(outerRole, outer));
  }

  async #spawn(role: string, options: ChildOptions): Promise<Child> {
    if (this.#closing) throw new RunError(`the trial ended before its ${role} could start`);
    const started = startChild(options);
    this.#parts.push({ role, started });
    return started;
  }

  async #remove(): Promise<{ kept: string[] }> {
    const { keep } = this.#options;
    await Promise.allSettled(
      this.#parts.map(async ({ role, started }) => {
        const child = await started;
        child.signal("SIGKILL");
        await child.exited;
        if (keep) await writeFile(join(this.#folder, `${role}.log`), child.log(), { flag: "a" });
      }),
    );
    await Promise.all(this.#cgroups.map(removeCgroup));
    if (keep) return { kept: [this.#folder] };
    removeFolder(this.#folder);
    return { kept: [] };
  }
}
