import type { Machine } from "../../../containers/collector/control.ts";
import { readMachine } from "../../../containers/collector/machine.ts";
import type { Subject } from "../../catalog/subject-schema.ts";
import type { Link } from "../../results/schema.ts";
import { hardwareOf } from "../hardware.ts";
import type { Activity, Host, Prepared, Runtime, SubjectChoice } from "../runtime.ts";
import { hasDigest } from "./digests.ts";
import { connect, describeEngine, type Engine } from "./engine.ts";
import { DockerEnvironment } from "./environment.ts";
import { baseImage, helperImage, officialNode, presentHelperImage } from "./helper-image.ts";
import { copyImage, inspectImage } from "./images.ts";
import { merged, type Removal, reapResources, removeImages } from "./leftovers.ts";
import { canUse } from "./limits.ts";
import { LOST_CLOSE_MS, OverlayLink } from "./link.ts";
import { machineFromInfo, readEngineMachine } from "./machine.ts";
import { serverImage } from "./server-image.ts";
import { describeImage, subjectImage } from "./subject-image.ts";
import { checkSwarm, connectBoth, distinct, type Engines, isSplit, networkOwner, type Side } from "./swarm.ts";
import { Workspace } from "./workspace.ts";

/** On one engine it is the runtime `docker`, and on two, `swarm`. */
export class DockerRuntime implements Runtime {
  readonly name: "docker" | "swarm";
  readonly #engines: Engines;
  readonly #machines = new Map<Engine, Machine>();
  #link: Promise<Link> | undefined;

  constructor(load: Engine, subject = load) {
    this.#engines = { load, subject };
    this.name = isSplit(this.#engines) ? "swarm" : "docker";
  }

  static async connect(subjectHost?: string): Promise<DockerRuntime> {
    if (subjectHost === undefined) return new DockerRuntime(await connect());
    const { load, subject } = await connectBoth(subjectHost);
    return new DockerRuntime(load, subject);
  }

  /** Throws an error that says what to do if the two engines cannot share a network. */
  checked(): this {
    if (isSplit(this.#engines)) checkSwarm(this.#engines);
    return this;
  }

  async host(): Promise<Host> {
    const { load, subject } = this.#engines;
    return { ...(await this.#hostOf(subject)), ...(isSplit(this.#engines) && { load: await this.#hostOf(load) }) };
  }

  async prepare(subject: Subject, choice: SubjectChoice, activity: Activity): Promise<Prepared> {
    const engines = this.#engines;
    const { helperImages, ...images } = await this.buildImages(activity);
    const image = await subjectImage({ engines, images, subject, choice, activity });
    return {
      version: image.version,
      origin: image.origin,
      async open(options) {
        const server = options.server && (await serverImage(engines.load, options.server, activity));
        return new DockerEnvironment(engines, { ...helperImages, server }, image, options).open();
      },
    };
  }

  describe(subject: Subject): Promise<string> {
    return describeImage(this.#engines, subject);
  }

  /** Whether `digest` is one of the several that identify the image `name`. */
  async imageHasDigest(name: string, digest: string): Promise<boolean> {
    // A copy loses its digests, so the load host's original is asked too.
    const images = await Promise.all(distinct(this.#engines).map((engine) => inspectImage(engine, name)));
    return images.some((image) => image && hasDigest(image, digest));
  }

  async measureLink(activity: Activity): Promise<Link | undefined> {
    if (isSplit(this.#engines)) this.#link ??= this.#measureLink(activity);
    return this.#link;
  }

  /** `base` and `helpers` are on the subject's engine. Each engine builds its own, as their architectures may differ. */
  async buildImages(
    activity: Activity,
  ): Promise<{ base: string; helpers: string; helperImages: Record<Side, string> }> {
    const { load, subject } = this.#engines;
    for (const { hangGuard } of [load, subject]) hangGuard.watch(activity);
    const build = async (engine: Engine) => {
      await copyImage(load, engine, officialNode(), activity);
      const base = await baseImage(engine, activity);
      return { base, helpers: await helperImage(engine, base, activity) };
    };
    const onLoad = await build(load);
    const onSubject = isSplit(this.#engines) ? await build(subject) : onLoad;
    return { ...onSubject, helperImages: { load: onLoad.helpers, subject: onSubject.helpers } };
  }

  /** The engine that owns the networks goes last, as it cannot remove one that the other's containers still use. */
  async reap(options: { kept: boolean }): Promise<Removal> {
    const removals: Removal[] = [];
    const owner = networkOwner(this.#engines);
    for (const engine of [...distinct(this.#engines).filter((each) => each !== owner), owner]) {
      removals.push(await reapResources(engine, options));
    }
    return merged(removals);
  }

  async removeImages(): Promise<Removal> {
    return merged(await Promise.all(distinct(this.#engines).map(removeImages)));
  }

  /** A remote machine's hardware can be read in full only once its engine has the helper image. */
  async #hostOf(engine: Engine): Promise<Host> {
    const known = this.#machines;
    if (engine.isLocal && !known.has(engine)) known.set(engine, readMachine());
    const image = !known.has(engine) && (await presentHelperImage(engine));
    if (image) known.set(engine, await readEngineMachine(engine, image));
    const machine = known.get(engine) ?? machineFromInfo(engine);
    const { cores, kernel } = machine;
    return {
      hardware: hardwareOf(machine),
      cores,
      canPin: canUse(engine, "CPUSet"),
      kernel,
      engine: describeEngine(engine),
    };
  }

  async #measureLink(activity: Activity): Promise<Link> {
    const { helperImages } = await this.buildImages(activity);
    activity.status("Measuring the link between the hosts");
    const workspace = new Workspace(this.#engines, { keep: false });
    const link = new OverlayLink(workspace);
    try {
      await link.open(helperImages);
      activity.signal.throwIfAborted();
      return await link.measure();
    } finally {
      await workspace.close(link.isLost ? LOST_CLOSE_MS : undefined);
    }
  }
}
