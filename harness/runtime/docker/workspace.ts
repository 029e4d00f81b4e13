import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type Docker from "dockerode";
import { RunError } from "../../errors.ts";
import { thisInvocation } from "../owner.ts";
import { createContainer } from "./container.ts";
import { type Engine, failedTo, isPodman } from "./engine.ts";
import { KEPT_LABEL, OWNER_LABEL } from "./labels.ts";
import { removeAll } from "./leftovers.ts";
import { distinct, type Engines, isSplit, networkOwner } from "./swarm.ts";

/** How long `close` waits for the engine. Whatever remains is removed by a later invocation. */
const CLOSE_MS = 15_000;

/**
 * Workspaces whose removal failed, to retry at the next `open`. Reaping skips them, as their invocation is still alive.
 */
const pendingRemoval = new Set<Workspace>();

/** The network, the volume and the containers of one trial, on one engine or two. `close` removes them. */
export class Workspace {
  /** The name of the network and the volume, and the prefix of each container's name. */
  readonly name = `weir-${randomBytes(4).toString("hex")}`;
  readonly engines: Engines;
  readonly #keep: boolean;
  readonly #labels: Record<string, string>;
  readonly #containers: { engine: Engine; role: string; name: string }[] = [];
  readonly #pendingSteps: { engine: Engine; result: Promise<unknown> }[] = [];
  #closing: Promise<{ kept: string[] }> | undefined;

  constructor(engines: Engines, { keep }: { keep: boolean }) {
    this.engines = engines;
    this.#keep = keep;
    this.#labels = { [OWNER_LABEL]: thisInvocation, ...(keep && { [KEPT_LABEL]: "true" }) };
  }

  /** An engine has addresses for only about 30 networks, so a trial in a sandbox gets none. */
  async open({ hasNetwork = true } = {}): Promise<void> {
    const [owner, { subject }] = [networkOwner(this.engines), this.engines];
    const named = { Name: this.name, Labels: this.#labels };
    // An internal bridge still gives the host an address, through which a subject would reach the host's own services.
    const bridge = { Options: { "com.docker.network.bridge.inhibit_ipv4": "true" } };
    const driver = isSplit(this.engines) ? { Driver: "overlay", Attachable: true } : bridge;
    const network = { ...named, Internal: true, ...driver };
    await Promise.all([
      hasNetwork && this.step(owner, "create a network", () => owner.docker.createNetwork(network)),
      this.step(subject, "create a volume", () => subject.docker.createVolume(named)),
    ]);
    const earlier = [...pendingRemoval];
    pendingRemoval.clear();
    await Promise.race([Promise.all(earlier.map((each) => each.#remove())), sleep(CLOSE_MS, [], { ref: false })]);
  }

  /** Runs engine calls that `close` waits for, so that nothing is created after the clean-up. */
  async step<T>(engine: Engine, action: string, work: () => Promise<T>): Promise<T> {
    if (this.#closing) throw new RunError(`the trial ended before Docker could ${action}`);
    const result = work();
    this.#pendingSteps.push({ engine, result });
    return result.catch(failedTo(action));
  }

  /** Must be called within a `step`. */
  create(engine: Engine, role: string, options: Docker.ContainerCreateOptions): Promise<Docker.Container> {
    const earlier = this.#containers.filter((each) => each.role === role).length;
    const name = `${this.name}-${role}${earlier > 0 ? `-${earlier + 1}` : ""}`;
    this.#containers.push({ engine, role, name });
    return createContainer(engine, { ...options, name, Labels: this.#labels });
  }

  /** Empty once the container has ended. */
  async addressOf(container: Docker.Container): Promise<string> {
    return (await container.inspect()).NetworkSettings.Networks[this.name]?.IPAddress ?? "";
  }

  close(timeoutMs = CLOSE_MS): Promise<{ kept: string[] }> {
    this.#closing ??= Promise.race([this.#remove(), sleep(timeoutMs, { kept: [] }, { ref: false })]);
    return this.#closing;
  }

  async #remove(): Promise<{ kept: string[] }> {
    // The engines are cleared independently, so that losing one does not block the other.
    const kept = await Promise.all(distinct(this.engines).map((engine) => this.#clear(engine)));
    // Even with `keep`: an engine has addresses for only about 30 networks, which one kept sweep would use up.
    await removeAll(networkOwner(this.engines), { networks: [this.name] });
    if (isSplit(this.engines)) await Promise.all(distinct(this.engines).map((engine) => this.#networkGone(engine)));
    return { kept: kept.flat() };
  }

  /** Once a Swarm has removed a network, each engine takes a moment to drop its own part of it. */
  async #networkGone({ docker }: Engine): Promise<void> {
    const isThere = () =>
      docker
        .getNetwork(this.name)
        .inspect()
        .then(Boolean, () => false);
    for (let tries = 0; tries < 50 && (await isThere()); tries++) await sleep(100);
  }

  async #clear(engine: Engine): Promise<string[]> {
    await Promise.allSettled(this.#pendingSteps.filter((each) => each.engine === engine).map(({ result }) => result));
    const containers = this.#containers.filter((each) => each.engine === engine).map(({ name }) => name);
    const volumes = engine === this.engines.subject ? [this.name] : [];
    if (!this.#keep) {
      const { stuck } = await removeAll(engine, { containers, volumes });
      if (stuck.length > 0) pendingRemoval.add(this);
      return [];
    }
    await Promise.allSettled(containers.map((name) => engine.docker.getContainer(name).kill()));
    if (isPodman(engine)) {
      // It does not remove a network that a stopped container is on.
      const network = engine.docker.getNetwork(this.name);
      await Promise.allSettled(containers.map((Container) => network.disconnect({ Container, Force: true })));
    }
    const place = isSplit(this.engines) ? ` on ${engine.url}` : "";
    return [
      ...containers.map((name) => `container ${name}${place}`),
      ...volumes.map((name) => `volume ${name}${place}`),
    ];
  }
}
