// What a config calls besides its outputs.
import { awsHostsIn } from "../../../containers/protocols/aws/hosts.ts";
import {
  ACCOUNT_FOLDER,
  API_HOSTS,
  KUBELET_PORT,
  NODE_NAME,
  OWN_NAMESPACE,
} from "../../../containers/protocols/kubernetes/traits.ts";
import type { ServiceSpec } from "../../../containers/receiver/control.ts";
import type { Texts } from "../../formats/files.ts";
import type { Addresses } from "./addresses.ts";

export interface Services {
  specs: ServiceSpec[];
  env: Record<string, string>;
  files: Texts;
  keyFiles: string[];
}

const HTTPS = { port: 443, tls: true };
const CALLS_KUBERNETES = /k8s_?attributes|kubernetes_(logs|metadata)|\bname\W+kubernetes\b/i;

/** `mentioned` is all of the config's text. */
export function servicesFor(mentioned: string, addresses: Addresses): Services {
  const sts: ServiceSpec = { kind: "sts", ...addresses.of(awsHostsIn(mentioned, "sts")), ...HTTPS };
  if (!CALLS_KUBERNETES.test(mentioned)) return { specs: [sts], env: {}, files: {}, keyFiles: [] };
  const api: ServiceSpec = { kind: "kubernetes", ...addresses.of(API_HOSTS), ...HTTPS };
  const kubelet: ServiceSpec = { ...api, ...addresses.of(["127.0.0.1", NODE_NAME]), port: KUBELET_PORT };
  return {
    specs: [sts, api, kubelet],
    env: {
      KUBERNETES_SERVICE_HOST: API_HOSTS[0] as string,
      KUBERNETES_SERVICE_PORT: `${HTTPS.port}`,
      VECTOR_SELF_NODE_NAME: NODE_NAME,
    },
    files: { [`${ACCOUNT_FOLDER}/token`]: "weir-token", [`${ACCOUNT_FOLDER}/namespace`]: OWN_NAMESPACE },
    keyFiles: [`${ACCOUNT_FOLDER}/ca.crt`],
  };
}
