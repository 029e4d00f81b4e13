// What the steps of a trial need around the subject: a sandbox, names, and a place to find its keys.
import { posix } from "node:path";
import { fileKeyId } from "../../containers/protocols/aws/access-keys.ts";
import { awsHostsIn } from "../../containers/protocols/aws/hosts.ts";
import { ACCOUNT_ID } from "../../containers/protocols/aws/partitions.ts";
import { DESTINATIONS, sinkTraits } from "../../containers/protocols/registry.ts";
import type { NameServerSpec, ServiceSpec } from "../../containers/receiver/control.ts";
import type { Output } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import { needsAwsHost } from "../render/reach.ts";
import { EMPTY_SANDBOX, type Sandbox } from "../runtime/runtime.ts";
import { KEYS_ENDPOINT_VARIABLE } from "../runtime/variables.ts";
import { setupsOf } from "../steps/index.ts";
import { waitsFor } from "./waits.ts";

const SINK = { name: "sink.weir.test", address: "127.0.1.1" };
const STS: ServiceSpec = { kind: "sts", address: "127.0.1.2", port: 443, tls: true, hosts: awsHostsIn("", "sts") };
const CONTAINER_KEYS: ServiceSpec = {
  kind: "container-keys",
  address: "127.0.0.1",
  port: 51_679,
  tls: false,
  hosts: [],
};
const NAME_SERVER = "127.0.0.53";
/** In memory, and taken only while it is full. */
const SMALL_DISK_BYTES = 320 * 2 ** 20;
const [CREDENTIALS_FILE, TOKEN_FILE] = ["aws-credentials", "web-identity-token"];

export interface Surroundings {
  sandbox: Sandbox | undefined;
  /** Of a template in a sandbox: where its sinks listen. */
  sink: typeof SINK | undefined;
  /** Of a template that dials AWS's own names. */
  awsHosts: string[] | undefined;
  services: ServiceSpec[];
  nameServer: NameServerSpec | undefined;
  /** For `configDir`. */
  files: Record<string, string>;
  env(configDir: string): Record<string, string>;
}

export const credentialsFile = (generation: number) => ({
  [CREDENTIALS_FILE]: `[default]\naws_access_key_id = ${fileKeyId(generation)}\naws_secret_access_key = weir-dummy-secret\n`,
});

/** A config that names AWS, with a sink that is not AWS's, meets the mock under CloudWatch's name. */
function awsHostsOf({ sink }: Output): string[] {
  const { hosts: own = [] } = sinkTraits(sink).destination ?? {};
  return own.length > 0 ? own : (DESTINATIONS[0]?.hosts ?? []);
}

const at = (address: string, hosts: string[]) => Object.fromEntries(hosts.map((host) => [host, address]));

export function surroundingsOf(trial: Trial): Surroundings {
  const { pipeline, sandbox: ofConfig } = trial;
  const setups = setupsOf(trial.case.timeline);
  const has = (...wanted: typeof setups) => wanted.some((setup) => setups.includes(setup));
  const awsHosts = !ofConfig && needsAwsHost(trial) ? awsHostsOf(pipeline.outputs[0]) : undefined;
  const sink = !ofConfig && has("state", "small-disk", "dns", "key-file", "role") ? SINK : undefined;
  const names = sink && { ...at(sink.address, [sink.name, ...(awsHosts ?? [])]), ...at(STS.address, STS.hosts) };
  const base = names ? { ...EMPTY_SANDBOX, hosts: names } : ofConfig;

  const addresses = pipeline.outputs.flatMap((output) =>
    sinkTraits(output.sink).server ? [] : (output.listener ?? sink)?.address,
  );
  const byDns = Object.entries(has("dns") && base ? base.hosts : {}).filter(([, address]) =>
    addresses.includes(address),
  );
  const sandbox = base && {
    ...base,
    hosts: Object.fromEntries(Object.entries(base.hosts).filter(([name]) => !byDns.some(([other]) => other === name))),
    nameServer: has("dns") ? NAME_SERVER : undefined,
    stateDirs: has("small-disk") ? (trial.stateDirs?.separate ?? []) : has("state") ? (trial.stateDirs?.all ?? []) : [],
    stateDiskBytes: has("small-disk") ? SMALL_DISK_BYTES : undefined,
  };

  const findsKeys = has("key-file", "role");
  const services = [
    ...(pipeline.services ?? []),
    ...(sink && has("role") ? [STS] : []),
    ...(findsKeys ? [CONTAINER_KEYS] : []),
  ];
  return {
    sandbox,
    sink,
    awsHosts,
    services: has("role")
      ? services.map((service) => ({ ...service, keysLastMs: waitsFor(trial).roleKeysMs }))
      : services,
    nameServer: has("dns") ? { address: NAME_SERVER, hosts: Object.fromEntries(byDns) } : undefined,
    files: { ...(has("key-file") && credentialsFile(0)), ...(has("role") && { [TOKEN_FILE]: "weir-token" }) },
    env: (configDir) => ({
      ...(findsKeys && { [KEYS_ENDPOINT_VARIABLE]: `http://${CONTAINER_KEYS.address}:${CONTAINER_KEYS.port}/keys` }),
      ...(has("key-file") && { AWS_SHARED_CREDENTIALS_FILE: posix.join(configDir, CREDENTIALS_FILE) }),
      ...(has("role") && {
        AWS_ROLE_ARN: `arn:aws:iam::${ACCOUNT_ID}:role/weir`,
        AWS_WEB_IDENTITY_TOKEN_FILE: posix.join(configDir, TOKEN_FILE),
      }),
    }),
  };
}
