// The part of Kubernetes's API, and of the kubelet's, that shippers read.
import type { RequestListener, ServerResponse } from "node:http";
import { type ApiObject, objectsOf, podOf } from "./objects.ts";
import { LOGS_FOLDER, OWN_NAMESPACE } from "./traits.ts";

const WATCH_MS = 200;
const PATH = /^\/(?:api\/v1|apis\/([^/]+\/[^/]+))(\/watch)?(?:\/namespaces\/([^/]+)(?=\/))?\/([a-z]+)(?:\/([^/]+))?$/;
const KINDS: Record<string, string> = {
  pods: "Pod",
  namespaces: "Namespace",
  nodes: "Node",
  replicasets: "ReplicaSet",
  deployments: "Deployment",
  statefulsets: "StatefulSet",
  daemonsets: "DaemonSet",
  jobs: "Job",
};
const RESOURCES = ["pods", "namespaces", "nodes"].map((name) => ({
  name,
  kind: KINDS[name],
  namespaced: name === "pods",
  verbs: ["get", "list", "watch"],
}));
const DISCOVERY: Record<string, object> = {
  "/version": { major: "1", minor: "33", gitVersion: "v1.33.0" },
  "/api": { kind: "APIVersions", versions: ["v1"] },
  "/api/v1": { kind: "APIResourceList", groupVersion: "v1", resources: RESOURCES },
};

type Type = Pick<ApiObject, "apiVersion" | "kind">;

let version = 0;
const versioned = <T extends { metadata: object }>(object: T) => ({
  ...object,
  metadata: { ...object.metadata, resourceVersion: `${++version}` },
});

function send(response: ServerResponse, status: number, body: object): void {
  const text = JSON.stringify(body);
  response
    .writeHead(status, { "content-type": "application/json", "content-length": Buffer.byteLength(text) })
    .end(text);
}

const sendFailure = (response: ServerResponse, code: number, reason: string) =>
  send(response, code, {
    kind: "Status",
    apiVersion: "v1",
    metadata: {},
    status: "Failure",
    reason,
    message: reason,
    code,
  });

/** It keeps no history, so every watch begins with all that there is. */
function watch(response: ServerResponse, type: Type, list: () => ApiObject[], endsWithBookmark: boolean): void {
  const tell = (event: string, object: { metadata: object }) =>
    response.write(`${JSON.stringify({ type: event, object: versioned(object) })}\n`);
  let known = new Map<unknown, ApiObject>();
  const compare = () => {
    const now = new Map(list().map((object) => [object.metadata.uid, object]));
    for (const [uid, object] of now) {
      if (JSON.stringify(known.get(uid)) !== JSON.stringify(object))
        tell(known.has(uid) ? "MODIFIED" : "ADDED", object);
    }
    for (const [uid, object] of known) if (!now.has(uid)) tell("DELETED", object);
    known = now;
  };
  response.writeHead(200, { "content-type": "application/json" }).flushHeaders();
  compare();
  if (endsWithBookmark)
    tell("BOOKMARK", { ...type, metadata: { annotations: { "k8s.io/initial-events-end": "true" } } });
  const timer = setInterval(compare, WATCH_MS);
  response.on("close", () => clearInterval(timer));
}

export const open = () => serveApi(LOGS_FOLDER);

export function serveApi(logs: string): RequestListener {
  return ({ url = "", headers }, response) => {
    const [pathname = ""] = url.split("?", 1);
    const query = new URLSearchParams(url.slice(pathname.length));
    const path = pathname
      .replace(/^\/+/, "/")
      .replace(/\/$/, "")
      .replace(/^\/pods$/, "/api/v1/pods");
    if (!headers.authorization) return sendFailure(response, 401, "Unauthorized");
    if (Object.hasOwn(DISCOVERY, path)) return send(response, 200, DISCOVERY[path] as object);
    const [, apiVersion = "v1", watchPath, namespace, resource = "", name] = PATH.exec(path) ?? [];
    if (!Object.hasOwn(KINDS, resource)) return sendFailure(response, 404, "NotFound");
    const named = name ?? /metadata\.name==?([^,]+)/.exec(query.get("fieldSelector") ?? "")?.[1];
    const isAsked = ({ metadata }: ApiObject) =>
      (namespace ?? metadata.namespace) === metadata.namespace && (named ?? metadata.name) === metadata.name;
    const isPartial = headers.accept?.includes("as=PartialObjectMetadata");
    const type = isPartial
      ? { apiVersion: "meta.k8s.io/v1", kind: "PartialObjectMetadata" }
      : { apiVersion, kind: KINDS[resource] as string };
    const list = () =>
      objectsOf(resource, logs)
        .filter(isAsked)
        .map((object) => ({ ...object, ...type }));
    if (watchPath || /^(true|1)$/.test(query.get("watch") ?? ""))
      return watch(response, type, list, query.get("sendInitialEvents") === "true");
    if (!name)
      return send(
        response,
        200,
        versioned({ ...type, kind: `${type.kind}List`, metadata: {}, items: list().map(versioned) }),
      );
    // A shipper asks for its own pod, under whatever name its host has.
    const found =
      list()[0] ?? (resource === "pods" && namespace === OWN_NAMESPACE ? podOf(namespace, name) : undefined);
    return found ? send(response, 200, versioned(found)) : sendFailure(response, 404, "NotFound");
  };
}
