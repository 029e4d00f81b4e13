import type { CollectorCalls, Descriptors, DiskQuery, PortState } from "../../containers/collector/control.ts";
import { RunError } from "../errors.ts";
import type { Hide } from "../plan/trial.ts";
import type { Exit, Launch, RunningSubject, TrialEnvironment } from "../runtime/runtime.ts";
import { describeExit, lastLines } from "./exits.ts";
import { EXIT_NOTICE_MS, HelperLink } from "./helper-link.ts";
import { continued, type Reading } from "./readings.ts";
import type { Watchdog } from "./watchdog.ts";

const MEMORY_CHECK_MS = 100;

/** The subject from one start to its end. */
interface Instance {
  running: RunningSubject;
  collector?: HelperLink<CollectorCalls>;
  exit?: Exit;
  /** The harness is ending it, in order to start it again. */
  isStopping?: boolean;
  brokeLimit?: boolean;
}

export interface Stopped {
  exit: Exit;
  /** It outstayed its grace, and was killed. */
  wasForced: boolean;
}

/** The subject and its collector, across restarts. */
export class WatchedSubject {
  readonly #environment: TrialEnvironment;
  readonly #watchdog: Watchdog;
  readonly #memoryLimitBytes: number | undefined;
  readonly #hide: Hide;
  readonly #instances: Instance[] = [];
  #launch: Launch | undefined;
  /** The previous instance's last reading, and the latest reading overall. */
  #earlier: Reading | undefined;
  #latest: Reading | undefined;
  #isRestarting = false;
  #watchesData = false;

  /** With a limit, it kills a subject that uses more memory. This is for runtimes that cannot enforce the limit. */
  constructor(environment: TrialEnvironment, watchdog: Watchdog, memoryLimitBytes?: number, hide?: Hide) {
    this.#environment = environment;
    this.#watchdog = watchdog;
    this.#memoryLimitBytes = memoryLimitBytes;
    this.#hide = hide ?? ((text) => text);
  }

  /** Set once the subject has exited without being told to. */
  get exit(): Exit | undefined {
    const instance = this.#instances.at(-1);
    return instance?.isStopping ? undefined : instance?.exit;
  }

  async start(launch: Launch): Promise<void> {
    this.#launch = launch;
    const instance: Instance = { running: await this.#watchdog.guard(this.#environment.startSubject(launch)) };
    this.#instances.push(instance);
    instance.running.exited.then(
      (exit) =>
        Object.assign(instance, { exit: { ...exit, killedForMemory: exit.killedForMemory || !!instance.brokeLimit } }),
      (error) => this.#watchdog.trip(error),
    );
  }

  async attachCollector(): Promise<void> {
    await this.#unlessEnded(async (instance) => {
      if (instance.collector) return;
      const { helper, target } = await this.#watchdog.guard(instance.running.startCollector());
      instance.collector = new HelperLink("collector", helper, this.#watchdog);
      await instance.collector.call("watch", target);
      if (this.#watchesData) await this.watchData();
      this.#holdToLimit(instance).catch((error) => this.#watchdog.trip(error));
    });
  }

  /** From now on, readings say how much the subject has written to its data folder. */
  async watchData(): Promise<void> {
    this.#watchesData = true;
    await this.#unlessEnded(async ({ collector }) => collector?.call("watchFolder", this.#environment.dirs.dataDir));
  }

  /** Undefined once the subject has ended. During a restart, it is the last reading before that. */
  async read(): Promise<Reading | undefined> {
    const reading = this.#isRestarting ? undefined : await this.#read();
    return reading ?? (this.exit ? undefined : this.#latest);
  }

  /** Null where the host cannot tell, or the subject has ended. */
  async port(port: number): Promise<PortState | null> {
    return (await this.#unlessEnded(async ({ collector }) => collector?.call("port", port))) ?? null;
  }

  async descriptors(): Promise<Descriptors | null> {
    return (await this.#unlessEnded(async ({ collector }) => collector?.call("descriptors"))) ?? null;
  }

  async diskUse(query: DiskQuery): Promise<number | null> {
    return (await this.#unlessEnded(async ({ collector }) => collector?.call("diskUse", query))) ?? null;
  }

  /** Does the work while an exit of the subject's ends nothing. Returns that exit, after which it has to be started again. */
  async overlookExit(work: (hasExited: () => boolean) => Promise<unknown>): Promise<Exit | undefined> {
    const instance = this.#instances.at(-1);
    if (!instance || instance.exit) return undefined;
    instance.isStopping = true;
    await work(() => instance.exit !== undefined);
    instance.isStopping = instance.exit !== undefined;
    this.#isRestarting = instance.isStopping;
    return instance.exit;
  }

  async listening(): Promise<number[]> {
    return (await this.#unlessEnded(async ({ collector }) => collector?.call("listening"))) ?? [];
  }

  async signal(name: NodeJS.Signals): Promise<void> {
    await this.#unlessEnded(({ running }) => this.#watchdog.guard(running.signal(name)));
  }

  /** Ends it with the signal, or with SIGKILL once `graceMs` have passed. Undefined if it had ended already. */
  async stop(signal: NodeJS.Signals, graceMs: number): Promise<Stopped | undefined> {
    const instance = this.#instances.at(-1);
    if (!(await this.#read()) || !instance || instance.exit) return undefined;
    this.#isRestarting = true;
    instance.isStopping = true;
    await this.signal(signal);
    const wasForced = !(await this.#watchdog.within(graceMs, () => instance.exit !== undefined));
    if (wasForced) await this.signal("SIGKILL");
    return { exit: await this.#watchdog.guard(instance.running.exited), wasForced };
  }

  /** Starts it on the same data, once it has ended. */
  async startAgain(): Promise<void> {
    this.#earlier = this.#latest;
    this.#instances.at(-1)?.collector?.end();
    await this.start(this.#launch as Launch);
    await this.attachCollector();
    this.#isRestarting = false;
  }

  /** Null unless it has exited without being told to. */
  describeDeath(name: string): string | null {
    return this.exit ? `${name} ${describeExit(this.exit)} during the trial.${lastLines(this.log())}` : null;
  }

  log(): string {
    return this.#instances.map(({ running }) => this.#hide(running.log())).join("");
  }

  #read(): Promise<Reading | undefined> {
    return this.#unlessEnded(async ({ running, collector }) => {
      const earlier = this.#earlier;
      const [sample, throttledSeconds] = await Promise.all([
        collector?.call("sample"),
        this.#watchdog.guard(running.throttledSeconds()),
      ]);
      this.#latest = sample ? continued(earlier, { ...sample, throttledSeconds }) : this.#latest;
      return sample && this.#latest;
    });
  }

  async #holdToLimit(instance: Instance): Promise<void> {
    const limitBytes = this.#memoryLimitBytes;
    if (limitBytes === undefined) return;
    while (!(await this.#watchdog.within(MEMORY_CHECK_MS, () => instance.exit !== undefined))) {
      instance.brokeLimit ||= ((await this.read())?.memoryBytes ?? 0) > limitBytes;
      if (instance.brokeLimit) await instance.running.signal("SIGKILL");
    }
  }

  /** A collector may exit along with its subject, which is not a harness error. */
  async #unlessEnded<T>(work: (instance: Instance) => Promise<T>): Promise<T | undefined> {
    const instance = this.#instances.at(-1);
    if (!instance || instance.exit) return undefined;
    try {
      return await work(instance);
    } catch (error) {
      const hasEnded = () => instance.exit !== undefined;
      if (error instanceof RunError && (await this.#watchdog.within(EXIT_NOTICE_MS, hasEnded))) return undefined;
      throw error;
    }
  }
}
