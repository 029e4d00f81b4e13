import { statSync } from "node:fs";
import { hostname, release } from "node:os";
import type Docker from "dockerode";
import { messageOf, RunError } from "../../errors.ts";
import { isVerbose } from "../../log.ts";
import { Unavailable } from "../unavailable.ts";
import { logCalls } from "./call-log.ts";
import { type Endpoint, findEndpoint } from "./endpoint.ts";
import { HangGuard } from "./hang-guard.ts";
import { clientOptions } from "./transport.ts";

/** The part of `docker info` that is used. */
interface Info {
  Name: string;
  ServerVersion: string;
  OperatingSystem: string;
  OSType: string;
  Architecture: string;
  KernelVersion: string;
  CgroupVersion?: string;
  NCPU: number;
  MemTotal: number;
  CPUSet: boolean;
  CpuCfsQuota: boolean;
  MemoryLimit: boolean;
  SwapLimit: boolean;
  PidsLimit: boolean;
  DriverStatus?: string[][] | null;
  SecurityOptions?: string[] | null;
  /** Only Podman reports it. */
  BuildahVersion?: string;
  Swarm?: {
    NodeID: string;
    NodeAddr: string;
    LocalNodeState: string;
    /** Whether it is a manager. */
    ControlAvailable: boolean;
    RemoteManagers: { NodeID: string }[] | null;
  };
}

export interface Engine {
  docker: Docker;
  url: string;
  info: Info;
  /** As Node names it: `x64` or `arm64`. */
  architecture: string;
  /** Its containers run on this very machine, not in a VM or elsewhere. */
  isLocal: boolean;
  hangGuard: HangGuard;
}

const ANSWER_MS = 10_000;

export async function connect(
  endpoint: Endpoint = findEndpoint(),
  advice = "Start one, or set DOCKER_HOST",
): Promise<Engine> {
  const { url } = endpoint;
  let docker: Docker;
  let info: Info;
  try {
    const options = clientOptions(endpoint);
    // Dockerode is slow to load, which a host without an engine is spared.
    if (url.startsWith("unix:") && options.socketPath) statSync(options.socketPath);
    docker = new (await import("dockerode")).default(options);
    if (isVerbose()) logCalls(docker, url.replace(/\/\/.*@/, "//"));
    info = await dial(docker, { path: "/info", method: "GET", abortSignal: AbortSignal.timeout(ANSWER_MS) });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === "ABORT_ERR" ? `silent for ${ANSWER_MS / 1000} s` : (code ?? messageOf(error));
    const remedy = code === "EACCES" ? "Join the docker group, or use rootless Docker" : advice;
    throw new Unavailable(`no Docker engine answers at ${url} (${cause}). ${remedy}.`);
  }
  if (info.OSType !== "linux")
    throw new Unavailable(`the engine at ${url} does not run Linux containers. Switch it to them.`);
  return {
    docker,
    url,
    info,
    architecture: nodeArchitecture(info.Architecture),
    isLocal: url.startsWith("unix:") && info.KernelVersion === release() && info.Name === hostname(),
    hangGuard: new HangGuard(docker, url),
  };
}

/** Docker names its own as the kernel does, and Podman and images name theirs as Go does. */
export function nodeArchitecture(name: string): string {
  return { x86_64: "x64", amd64: "x64", aarch64: "arm64" }[name] ?? name;
}

export const isPodman = ({ info }: Engine) => info.BuildahVersion !== undefined;

export const hasContainerdStore = ({ info }: Engine) =>
  info.DriverStatus?.flat().includes("io.containerd.snapshotter.v1") ?? false;

export function describeEngine(engine: Engine): string {
  const { info } = engine;
  const docker = info.OperatingSystem.includes("Docker Desktop") ? "Docker Desktop, engine" : "Docker";
  const product = isPodman(engine) ? "Podman" : docker;
  return `${product} ${info.ServerVersion}, cgroup v${info.CgroupVersion ?? 1}`;
}

/** For the calls that dockerode's own methods get wrong or cannot cancel. */
export function dial<T>(
  docker: Docker,
  request: { path: string; method: string; [option: string]: unknown },
): Promise<T> {
  return new Promise((resolve, reject) => {
    const options = { statusCodes: { 200: true, 201: true }, ...request };
    docker.modem.dial(options, (error, result) => (error ? reject(error) : resolve(result as T)));
  });
}

export function hasStatus(error: unknown, ...statuses: number[]): boolean {
  return statuses.includes((error as { statusCode?: number }).statusCode ?? 0);
}

/** For `catch`: turns a failed engine call into a RunError that says what was being done. */
export function failedTo(action: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof RunError) throw error;
    throw new RunError(`Docker could not ${action}: ${engineText(error)}`);
  };
}

/** What the engine said, without dockerode's prefix. */
export function engineText(error: unknown): string {
  return messageOf(error)
    .replace(/^\(HTTP code \d+\) .*? - /, "")
    .trim();
}
