import { readFileSync } from "node:fs";
import { join } from "node:path";
import type Docker from "dockerode";
import { parse } from "yaml";
import { z } from "zod";
import { RunError } from "../../errors.ts";
import { packageDir } from "../../paths.ts";

const words = z.array(z.string());
const settings = z.record(z.string(), z.string());

// Strict, so that a setting added to the file is never silently ignored.
const serviceSchema = z.strictObject({
  // Only Compose uses these five. The harness ignores them.
  image: z.string(),
  build: z.unknown().optional(),
  pull_policy: z.string().optional(),
  command: words.optional(),
  ports: words.optional(),

  entrypoint: words.optional(),
  user: z.string().optional(),
  stdin_open: z.boolean().default(false),
  init: z.boolean(),
  read_only: z.boolean(),
  cap_drop: words,
  cap_add: words.default([]),
  security_opt: words,
  sysctls: settings.default({}),
  tmpfs: words,
  pids_limit: z.int(),
  logging: z.strictObject({ driver: z.string(), options: settings }),
  volumes: z.array(z.string().startsWith("work:")).default([]),
  pid: z.literal("service:subject").optional(),
  network_mode: z.literal("none").optional(),
  networks: z.record(z.string(), z.strictObject({ aliases: words.default([]) })).default({}),
});

const composeSchema = z.object({
  services: z.record(z.enum(["generator", "receiver", "subject", "collector", "server"]), serviceSchema),
  networks: z.object({ trial: z.strictObject({ internal: z.literal(true) }) }),
});

export type Role = keyof z.infer<typeof composeSchema>["services"];

let compose: z.infer<typeof composeSchema> | undefined;

function readCompose() {
  const path = join(packageDir, "docker-compose.base.yml");
  const { data, error } = composeSchema.safeParse(parse(readFileSync(path, "utf8"), { merge: true }));
  if (error) throw new RunError(`${path} has a setting that the harness cannot apply:\n${z.prettifyError(error)}`);
  return data;
}

/** The engine's names for what the file calls `trial`, `work` and `service:subject`. */
export interface Names {
  network: string;
  /** Undefined on an engine that does not have the trial's volume. */
  volume: string | undefined;
  subject: string | undefined;
}

/** One service of docker-compose.base.yml, in the terms of the engine's API. */
export function serviceOptions(role: Role, names: Names): Docker.ContainerCreateOptions {
  compose ??= readCompose();
  const service = compose.services[role];
  const aliases = [role, ...(service.networks.trial?.aliases ?? [])];
  return {
    Entrypoint: service.entrypoint,
    User: service.user,
    OpenStdin: service.stdin_open,
    // Stdin closes when the harness exits, even if it is killed, and a helper exits when its stdin closes.
    StdinOnce: service.stdin_open,
    NetworkingConfig: service.network_mode ? {} : { EndpointsConfig: { [names.network]: { Aliases: aliases } } },
    HostConfig: {
      // An init must be process 1. In a shared PID namespace Docker leaves it out, and Podman refuses to start.
      Init: service.init && !service.pid,
      ReadonlyRootfs: service.read_only,
      CapDrop: service.cap_drop,
      CapAdd: service.cap_add,
      SecurityOpt: service.security_opt,
      Sysctls: service.sysctls,
      Tmpfs: Object.fromEntries(service.tmpfs.map((mount) => [...mount.split(":"), ""])),
      PidsLimit: service.pids_limit,
      LogConfig: { Type: service.logging.driver, Config: service.logging.options },
      Binds: service.volumes.flatMap((mount) => (names.volume ? mount.replace("work", names.volume) : [])),
      PidMode: service.pid && names.subject && `container:${names.subject}`,
      NetworkMode: service.network_mode ?? names.network,
    },
  };
}
