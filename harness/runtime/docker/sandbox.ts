import { dirname } from "node:path";
import type Docker from "dockerode";
import { isInside } from "../../catalog/text-file.ts";
import { type Sandbox, stateDirsOf } from "../runtime.ts";
import { CA_BUNDLES } from "../variables.ts";
import { archive } from "./archive.ts";
import type { Role } from "./compose.ts";

/** With a size, it is a file system in memory. */
function volumeAt(Target: string, bytes?: number): Docker.MountSettings {
  const inMemory = bytes && {
    DriverConfig: { Name: "local", Options: { type: "tmpfs", device: "tmpfs", o: `size=${bytes}` } },
  };
  const VolumeOptions = { NoCopy: true, Labels: {}, ...inMemory } as Docker.MountSettings["VolumeOptions"];
  return { Type: "volume", Source: "", Target, VolumeOptions };
}

/**
 * The receiver has a network with nothing but loopback, and a volume for each folder of inputs or state. The generator and the
 * subject join both. The volumes have no names, so they go with the last of the three.
 */
export function sandboxOptions(
  role: Role,
  sandbox: Sandbox,
  { receiver, dataDir }: { receiver: string | undefined; dataDir: string },
): Docker.ContainerCreateOptions {
  const { hosts, inputDirs, volatileFolders, workingDir = dataDir, nameServer, stateDirs, stateDiskBytes } = sandbox;
  if (role === "collector") return {};
  // An engine refuses two mounts on one folder.
  const ownTmp = [...inputDirs, ...stateDirs].includes("/tmp") && { Tmpfs: {} };
  if (role === "receiver") {
    const shared = stateDirs.filter((dir) => !inputDirs.some((input) => isInside(input, dir)));
    const ofState = stateDiskBytes ? stateDirsOf(sandbox, dataDir) : shared;
    const Mounts = [...inputDirs.map((dir) => volumeAt(dir)), ...ofState.map((dir) => volumeAt(dir, stateDiskBytes))];
    const Dns = nameServer ? [nameServer] : undefined;
    const ExtraHosts = Object.entries(hosts).map(([host, address]) => `${host}:${address}`);
    return { NetworkingConfig: {}, HostConfig: { NetworkMode: "none", ExtraHosts, Dns, Mounts, ...ownTmp } };
  }
  // The container's own layer takes what the config writes. As root with no capability, it can write wherever that is.
  const Tmpfs = Object.fromEntries(volatileFolders.map((folder) => [folder, "rw"]));
  const writable = role === "subject" && { ReadonlyRootfs: false, Tmpfs };
  return {
    User: "0:0",
    ...(role === "subject" && { WorkingDir: workingDir }),
    NetworkingConfig: {},
    HostConfig: { NetworkMode: `container:${receiver}`, VolumesFrom: [`${receiver}`], ...ownTmp, ...writable },
  };
}

/** To be unpacked at the root of the subject's container. */
export function sandboxContents({ files, keyFiles, folders }: Sandbox, { ca, keys }: { ca: string; keys: string }) {
  const texts = [
    ...Object.entries(files),
    ...keyFiles.map((path) => [path, keys] as const),
    ...CA_BUNDLES.map((path) => [path, ca] as const),
  ];
  const made = ["/tmp", ...folders, ...Object.keys(files).map(dirname)].filter((folder) => folder !== "/");
  return archive({
    folders: Object.fromEntries(made.map((folder) => [folder.slice(1), 0o777])),
    texts: Object.fromEntries(texts.map(([path, text]) => [path.slice(1), text])),
  });
}
