import { posix } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type Docker from "dockerode";
import { RunError } from "../../errors.ts";
import type {
  EnvironmentOptions,
  Helper,
  Launch,
  RunningServer,
  RunningSubject,
  TrialEnvironment,
} from "../runtime.ts";
import { CA_FILE, KEYS_FILE } from "../runtime.ts";
import { subjectEnvironment } from "../variables.ts";
import { archive } from "./archive.ts";
import { type Role, serviceOptions } from "./compose.ts";
import { startContainer } from "./container.ts";
import { type Engine, failedTo, hasStatus } from "./engine.ts";
import { subjectLimits } from "./limits.ts";
import { LOST_CLOSE_MS, OverlayLink } from "./link.ts";
import { sandboxContents, sandboxOptions } from "./sandbox.ts";
import { SUBJECT_DIR, type SubjectImage } from "./subject-image.ts";
import { type Engines, isSplit, type Side } from "./swarm.ts";
import { Workspace } from "./workspace.ts";

const WORK_DIR = "/weir/work";
const SIDES: Record<Role, Side> = {
  generator: "load",
  receiver: "load",
  subject: "subject",
  collector: "subject",
  server: "load",
};
/** In a sandbox all parts share one network, where a config may take a usual port. */
const SANDBOX_PORT_OFFSET = 20_000;
/** That of containers/Dockerfile. Only the owner and the group of a container's log file can read it. */
const HELPERS_GROUP = "65532";
const SERVER_DIR = "/weir/server";

/** Those of the helpers on each side, and that of the trial's real server. */
type Images = Record<Side, string> & { server?: string | undefined };

export class DockerEnvironment implements TrialEnvironment {
  readonly listenHost = "0.0.0.0";
  readonly subjectHost: string;
  readonly receiverHost: string;
  readonly serverHost: string;
  readonly isolated = true;
  readonly dirs = {
    configDir: `${WORK_DIR}/config`,
    dataDir: `${WORK_DIR}/data`,
    inputDir: `${WORK_DIR}/input`,
    subjectDir: SUBJECT_DIR,
    helpersDir: "/weir/helpers",
  };
  readonly link: OverlayLink | undefined;
  readonly #workspace: Workspace;
  readonly #helperImages: Images;
  readonly #sides: Record<Role, Side>;
  readonly #image: SubjectImage;
  readonly #options: EnvironmentOptions;
  readonly #limits: Docker.HostConfig;
  #unsentConfig: Record<string, string> = {};
  #trustMounts: Docker.MountSettings[] = [];
  #subject: Docker.Container | undefined;
  #receiver: Docker.Container | undefined;
  #pem = { ca: "", keys: "" };

  constructor(engines: Engines, helperImages: Images, image: SubjectImage, options: EnvironmentOptions) {
    this.#workspace = new Workspace(engines, options);
    this.link = isSplit(engines) ? new OverlayLink(this.#workspace) : undefined;
    this.#helperImages = helperImages;
    this.#sides = { ...SIDES, ...(options.writesFiles && { generator: "subject" }) };
    this.subjectHost = options.sandbox ? "127.0.0.1" : "subject";
    this.serverHost = options.sandbox ? "127.0.0.1" : "server";
    this.receiverHost = options.sandbox ? "127.0.0.1" : "receiver";
    this.#image = image;
    // On two hosts, each side uses all of its host's CPUs, so nothing is pinned.
    this.#options = this.link ? { ...options, cpus: null } : options;
    this.#limits = subjectLimits(engines.subject, this.#options);
  }

  async open(): Promise<this> {
    if (this.link && this.#options.sandbox)
      throw new RunError(
        "The case's steps need a sandbox, which has all parts on one host. Run it without --subject-host.",
      );
    await (this.link?.open(this.#helperImages) ?? this.#workspace.open({ hasNetwork: !this.#options.sandbox })).catch(
      async (error) => {
        await this.close();
        throw error;
      },
    );
    return this;
  }

  async portFor(usual: number): Promise<number> {
    return this.#options.sandbox ? usual + SANDBOX_PORT_OFFSET : usual;
  }

  async startHelper(role: Exclude<Role, "subject" | "server">): Promise<Helper> {
    const { container, helper } = await this.#step(role, `start the ${role}`, async (engine) => {
      const HostConfig = { CpusetCpus: this.#options.cpus?.harness.join(",") };
      const container = await this.#create(role, { Image: this.#helperImages[this.#sides[role]], HostConfig });
      return { container, helper: await startContainer(engine, container, { role, controlled: true }) };
    });
    if (role === "receiver") this.#receiver = container;
    if (role === "receiver") await this.link?.awaitName("subject", role, container);
    return helper;
  }

  startServer(launch: Parameters<TrialEnvironment["startServer"]>[0]): Promise<RunningServer> {
    const { files, args } = launch(SERVER_DIR);
    return this.#step("server", "start the server", async (engine) => {
      const container = await this.#create("server", {
        Image: this.#helperImages.server,
        Entrypoint: ["java", "-cp", `${this.#options.server?.image.jars}/*`, ...args],
        Cmd: [],
        HostConfig: { CpusetCpus: this.#options.cpus?.harness.join(",") },
      });
      const texts = Object.fromEntries(
        Object.entries(files).map(([name, text]) => [posix.join(SERVER_DIR, name).slice(1), text]),
      );
      const folders = Object.fromEntries(Object.keys(texts).map((name) => [posix.dirname(name), 0o777]));
      await container.putArchive(archive({ folders, texts }), { path: "/" });
      const { exited, log } = await startContainer(engine, container, { role: "server", controlled: false });
      if (this.link) await Promise.race([exited, this.link.awaitName("subject", "server", container)]);
      const cpuSeconds = async () => ((await cpuStats(container))?.cpu_usage.total_usage ?? Number.NaN) / 1e9 || null;
      return { exited, log, cpuSeconds };
    });
  }

  async writeConfig(files: Record<string, string>): Promise<void> {
    for (const [name, text] of Object.entries(files)) this.#unsentConfig[`config/${name}`] = text;
    if (files[CA_FILE]) this.#trust(files[CA_FILE], files[KEYS_FILE]);
    const subject = this.#subject;
    const { sandbox } = this.#options;
    if (!subject) return;
    await this.#step("subject", "write the subject's config", async () => {
      await this.#sendFiles(subject);
      if (sandbox && files[CA_FILE])
        await subject.putArchive(sandboxContents({ ...sandbox, files: {} }, this.#pem), { path: "/" });
    });
  }

  startSubject(launch: Launch): Promise<RunningSubject> {
    return this.#step("subject", "start the subject", async (engine) => {
      const variables = Object.entries(subjectEnvironment(this.dirs.dataDir, launch.env));
      const { sandbox } = this.#options;
      // In a sandbox its state may be anywhere, so a restart is of the same container.
      const earlier = sandbox && this.#subject;
      const container =
        earlier ??
        (await this.#create("subject", {
          Image: this.#image.id,
          User: this.#image.user,
          Entrypoint: this.#image.commandFor(launch),
          Env: variables.map(([name, value]) => `${name}=${value}`),
          WorkingDir: this.dirs.dataDir,
          Healthcheck: { Test: ["NONE"] },
          HostConfig: {
            ...this.#limits,
            ...(this.#image.writableRoot && { ReadonlyRootfs: false }),
            Mounts: this.#trustMounts,
            GroupAdd: [HELPERS_GROUP],
          },
        }));
      this.#subject = container;
      await this.#sendFiles(container);
      if (sandbox && !earlier) await container.putArchive(sandboxContents(sandbox, this.#pem), { path: "/" });
      const { exited, log } = await startContainer(engine, container, { role: "subject", controlled: false });
      // After a restart, the generator must not connect to the subject's old address.
      if (this.link) await Promise.race([exited, this.link.awaitName("load", "subject", container)]);
      // Over ssh, each engine call starts processes on the subject's host, so stats are read only if there is a CPU
      // limit.
      const readsStats = !this.link || this.#options.cpuLimit !== undefined;
      return {
        exited,
        log,
        signal: async (signal) => {
          await container.kill({ signal }).catch((error) => hasStatus(error, 409) || failedTo(`send ${signal}`)(error));
        },
        throttledSeconds: async () => (readsStats ? throttledSeconds(container) : null),
        startCollector: async () => {
          const helper = await this.startHelper("collector").catch(async (error) => {
            // The collector cannot join the PID namespace of a subject that has ended. Let that exit be reported first.
            await Promise.race([exited, sleep(2000, undefined, { ref: false })]);
            await sleep(0);
            throw error;
          });
          return { helper, target: { pid: 1, isolated: true, workDir: WORK_DIR } };
        },
      };
    });
  }

  close(): Promise<{ kept: string[] }> {
    return this.#workspace.close(this.link?.isLost ? LOST_CLOSE_MS : undefined);
  }

  #step<T>(role: Role, action: string, work: (engine: Engine) => Promise<T>): Promise<T> {
    const engine = this.#workspace.engines[this.#sides[role]];
    return this.#workspace.step(engine, action, () => work(engine));
  }

  #create(role: Role, options: Docker.ContainerCreateOptions): Promise<Docker.Container> {
    const { name, engines } = this.#workspace;
    const engine = engines[this.#sides[role]];
    const volume = engine === engines.subject ? name : undefined;
    const service = serviceOptions(role, { network: name, volume, subject: this.#subject?.id });
    const { sandbox } = this.#options;
    const boxed = sandbox
      ? sandboxOptions(role, sandbox, { receiver: this.#receiver?.id, dataDir: this.dirs.dataDir })
      : {};
    const HostConfig = { ...service.HostConfig, ...options.HostConfig, ...boxed.HostConfig };
    return this.#workspace.create(engine, role, { ...service, ...options, ...boxed, HostConfig });
  }

  /**
   * Some subjects trust only the system's CA bundle. Their image is read-only, so the volume is mounted over its
   * folder.
   */
  #trust(ca: string, keys = ca): void {
    this.#pem = { ca, keys };
    if (this.#options.sandbox) return;
    for (const name of ["ca-certificates.crt", "ca-bundle.crt"]) this.#unsentConfig[name] = ca;
    const VolumeOptions = { NoCopy: true } as Docker.MountSettings["VolumeOptions"];
    this.#trustMounts = [
      { Type: "volume", Source: this.#workspace.name, Target: "/etc/ssl/certs", ReadOnly: true, VolumeOptions },
    ];
  }

  /**
   * `data` is world-writable: the volume belongs to root, and an image's user may be a name whose uid we cannot know.
   */
  #sendFiles(container: Docker.Container): Promise<unknown> {
    const texts = this.#unsentConfig;
    this.#unsentConfig = {};
    return container.putArchive(archive({ folders: { config: 0o755, data: 0o777, input: 0o777 }, texts }), {
      path: WORK_DIR,
    });
  }
}

/** Undefined for a container that has stopped, which answers with no counters. */
async function cpuStats(container: Docker.Container): Promise<Docker.CPUStats | undefined> {
  const stats = await container.stats({ stream: false, "one-shot": true }).catch(() => undefined);
  return stats?.cpu_stats?.cpu_usage?.total_usage ? stats.cpu_stats : undefined;
}

async function throttledSeconds(container: Docker.Container): Promise<number | null> {
  const throttling = (await cpuStats(container))?.throttling_data;
  return throttling ? throttling.throttled_time / 1e9 : null;
}
