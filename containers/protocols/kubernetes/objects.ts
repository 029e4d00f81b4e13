import { readdirSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { LINKS_FOLDER, PODS_FOLDER } from "../container-logs/traits.ts";
import { NODE_NAME, OWN_NAMESPACE } from "./traits.ts";

export interface ApiObject {
  apiVersion: string;
  kind: string;
  metadata: { name: string; namespace?: string; [more: string]: unknown };
  [more: string]: unknown;
}

const STARTED = new Date().toISOString().replace(/\.\d+/, "");
const IMAGE = "registry.test/shop/app:1.0";

/** A folder may go at any moment, with its pod. */
function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function objectOf(kind: string, metadata: ApiObject["metadata"], rest = {}): ApiObject {
  return { apiVersion: "v1", kind, metadata: { uid: metadata.name, creationTimestamp: STARTED, ...metadata }, ...rest };
}

export function podOf(
  namespace: string,
  name: string,
  uid = name,
  containers: { name: string; id: string; restarts: number }[] = [],
): ApiObject {
  const labels = { app: name.replace(/-\d+-\w+$/, "") };
  return objectOf(
    "Pod",
    { name, namespace, uid, labels, annotations: { team: "shop" } },
    {
      spec: { nodeName: NODE_NAME, containers: containers.map((each) => ({ name: each.name, image: IMAGE })) },
      status: {
        phase: "Running",
        hostIP: "127.0.0.1",
        podIP: "127.0.0.1",
        startTime: STARTED,
        containerStatuses: containers.map((each) => ({
          name: each.name,
          image: IMAGE,
          imageID: IMAGE,
          containerID: `containerd://${each.id}`,
          restartCount: each.restarts,
          ready: true,
          state: { running: { startedAt: STARTED } },
        })),
      },
    },
  );
}

/** The containers' ids, which only their links have, by the last three names in the path of their file. */
function idsIn(links: string): Map<string, string> {
  const ids = new Map<string, string>();
  for (const link of namesIn(links)) {
    try {
      ids.set(readlinkSync(join(links, link)).split("/").slice(-3).join("/"), link.slice(-68, -4));
    } catch {
      // It has gone since, or is no link.
    }
  }
  return ids;
}

/** The pods are those that have a folder of logs, so they come and go with the generator's files. */
function podsIn(logs: string): ApiObject[] {
  const ids = idsIn(join(logs, LINKS_FOLDER));
  return namesIn(join(logs, PODS_FOLDER)).map((folder) => {
    const [namespace = "", pod = "", uid] = folder.split("_");
    const containers = namesIn(join(logs, PODS_FOLDER, folder)).map((name) => {
      const files = namesIn(join(logs, PODS_FOLDER, folder, name));
      const restarts = Math.max(0, ...files.map((file) => Number.parseInt(file, 10)));
      return { name, id: ids.get(`${folder}/${name}/${restarts}.log`) ?? "", restarts };
    });
    return podOf(namespace, pod, uid, containers);
  });
}

/** All objects of a resource, such as `pods`. The cluster has none of any other. */
export function objectsOf(resource: string, logs: string): ApiObject[] {
  if (resource === "pods") return podsIn(logs);
  if (resource === "nodes")
    return [objectOf("Node", { name: NODE_NAME, labels: { "kubernetes.io/hostname": NODE_NAME } })];
  if (resource !== "namespaces") return [];
  const names = new Set(["kube-system", OWN_NAMESPACE, ...podsIn(logs).map(({ metadata }) => `${metadata.namespace}`)]);
  return [...names].map((name) => objectOf("Namespace", { name, labels: { "kubernetes.io/metadata.name": name } }));
}
