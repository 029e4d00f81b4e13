import { dirname } from "node:path";
import type Docker from "dockerode";
import type { Sandbox } from "../runtime.ts";
import { CA_BUNDLES } from "../variables.ts";
import { archive } from "./archive.ts";
import type { Role } from "./compose.ts";

/** The receiver has a network with nothing but loopback, and the generator and the subject join it. */
export function sandboxOptions(
  role: Role,
  { hosts, inputDir, workingDir }: Sandbox,
  names: { volume: string; receiver: string | undefined },
): Docker.ContainerCreateOptions {
  if (role === "collector") return {};
  if (role === "receiver") {
    return {
      NetworkingConfig: {},
      HostConfig: { NetworkMode: "none", ExtraHosts: hosts.map((host) => `${host}:127.0.0.1`) },
    };
  }
  const VolumeOptions = { NoCopy: true } as Docker.MountSettings["VolumeOptions"];
  const Mounts: Docker.MountSettings[] = inputDir
    ? [{ Type: "volume", Source: names.volume, Target: inputDir, VolumeOptions }]
    : [];
  // The container's own layer takes what the config writes. As root with no capability, it can write wherever that is.
  const writable = role === "subject" && { ReadonlyRootfs: false, Tmpfs: {} };
  return {
    User: "0:0",
    ...(role === "subject" && { WorkingDir: workingDir }),
    NetworkingConfig: {},
    HostConfig: { NetworkMode: `container:${names.receiver}`, Mounts, ...writable },
  };
}

/** To be unpacked at the root of the subject's container. */
export function sandboxContents({ files, folders }: Sandbox, ca: string) {
  const relative = (path: string) => path.slice(1);
  const made = ["/tmp", ...folders, ...files.map((file) => dirname(file))].filter((folder) => folder !== "/");
  return archive({
    folders: Object.fromEntries(made.map((folder) => [relative(folder), 0o777])),
    texts: Object.fromEntries(CA_BUNDLES.map((path) => [relative(path), ca])),
    files: Object.fromEntries(files.map((file) => [relative(file), file])),
  });
}
