import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { ContainerLog } from "../container-logs/container-log.ts";
import { pathsOf } from "../container-logs/names.ts";
import { serveApi } from "./api.ts";
import { NODE_NAME, OWN_NAMESPACE } from "./traits.ts";

/** A node with a pod in each of the namespaces `shop` and `bank`. */
async function startCluster() {
  const dir = mkdtempSync(join(tmpdir(), "cluster-"));
  const server = createServer(serveApi(dir)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(dir, { recursive: true });
  });
  function start(namespace, lane, restarts = 0) {
    const names = { namespace, pod: "web", container: "app" };
    const log = new ContainerLog(pathsOf(dir, { seed: 1, lane, pod: 0, restarts, hasBackslash: false, names }));
    const [, name, uid] = /_(web[^_]+)_([^_]+)$/.exec(log.paths.podDir);
    return { log, name, uid, containerID: `containerd://${/(\w+)\.log$/.exec(log.paths.link)[1]}` };
  }
  const ask = async (path, headers = { authorization: "Bearer any" }) =>
    (await once(get({ host: "127.0.0.1", port: server.address().port, path, headers }), "response"))[0];
  async function watch(path) {
    const lines = createInterface({ input: await ask(path) }).on("error", () => {});
    const events = lines[Symbol.asyncIterator]();
    return async () => JSON.parse((await events.next()).value);
  }
  const read = async (...args) => json(await ask(...args));
  const namesAt = async (path) => (await read(path)).items.map(({ metadata }) => metadata.name).sort();
  return { shop: start("shop", 0), bank: start("bank", 1), start, ask, read, namesAt, watch };
}

test("the API and the kubelet list the pods that have logs", async () => {
  const { shop, bank, read, namesAt } = await startCluster();
  for (const path of ["/api/v1/pods", `/api/v1/pods?fieldSelector=spec.nodeName%3D${NODE_NAME}`, "/pods", "//pods/"])
    expect(await namesAt(path), path).toEqual([shop.name, bank.name]);
  const narrowed = ["%3D", "%3D%3D"].map((is) => `/api/v1/pods?fieldSelector=metadata.name${is}${bank.name}`);
  for (const path of ["/api/v1/namespaces/bank/pods", ...narrowed])
    expect(await namesAt(path), path).toEqual([bank.name]);
  expect(await read("/pods")).toMatchObject({ kind: "PodList", metadata: { resourceVersion: expect.any(String) } });
});

test("a pod has the ids that are in the names of its files", async () => {
  const { shop, read } = await startCluster();
  expect(await read(`/api/v1/namespaces/shop/pods/${shop.name}`)).toMatchObject({
    apiVersion: "v1",
    kind: "Pod",
    metadata: { name: shop.name, namespace: "shop", uid: shop.uid, labels: { app: "web" } },
    spec: { nodeName: NODE_NAME, containers: [{ name: "app" }] },
    status: { containerStatuses: [{ name: "app", containerID: shop.containerID, restartCount: 0 }] },
  });
});

test("a container that starts again has its new id, while its old logs are still there", async () => {
  const { shop, start, read } = await startCluster();
  for (const restartCount of [1, 2, 3]) {
    const { containerID } = start("shop", 0, restartCount);
    const { status } = await read(`/api/v1/namespaces/shop/pods/${shop.name}`);
    expect(status.containerStatuses).toMatchObject([{ containerID, restartCount }]);
  }
});

test("the shipper's own pod is there under any name, and no other", async () => {
  const { shop, read } = await startCluster();
  expect(await read(`/api/v1/namespaces/${OWN_NAMESPACE}/pods/any`)).toMatchObject({ metadata: { name: "any" } });
  expect(await read(`/api/v1/namespaces/bank/pods/${shop.name}`)).toMatchObject({ kind: "Status", code: 404 });
});

test("there are namespaces and a node, and no owners of pods", async () => {
  const { read, namesAt } = await startCluster();
  expect(await namesAt("/api/v1/namespaces")).toEqual(["bank", "kube-system", "shop", OWN_NAMESPACE]);
  expect(await read("/api/v1/namespaces/shop")).toMatchObject({ kind: "Namespace", metadata: { name: "shop" } });
  expect(await namesAt("/api/v1/nodes")).toEqual([NODE_NAME]);
  expect(await read(`/api/v1/nodes/${NODE_NAME}`)).toMatchObject({ kind: "Node" });
  const path = "/apis/apps/v1/replicasets";
  expect(await read(path)).toMatchObject({ apiVersion: "apps/v1", kind: "ReplicaSetList", items: [] });
  const accept = "application/json;as=PartialObjectMetadataList;g=meta.k8s.io;v=v1";
  expect(await read(path, { authorization: "Bearer any", accept })).toMatchObject({
    kind: "PartialObjectMetadataList",
  });
});

test.for(["/api/v1/namespaces/shop/pods?watch=1", "/api/v1/watch/namespaces/shop/pods"])(
  "the watch %s tells of pods that come, change and go",
  async (path) => {
    const { shop, start, watch } = await startCluster();
    const next = await watch(path);
    const versions = [];
    async function expectNext(type, { name }) {
      const event = await next();
      expect(event).toMatchObject({ type, object: { kind: "Pod", metadata: { name } } });
      versions.push(Number(event.object.metadata.resourceVersion));
    }
    await expectNext("ADDED", shop);
    const added = start("shop", 2);
    await expectNext("ADDED", added);
    start("shop", 0, 1);
    await expectNext("MODIFIED", shop);
    rmSync(added.log.paths.podDir, { recursive: true });
    await expectNext("DELETED", added);
    expect(versions).toEqual([...new Set(versions)].sort((a, b) => a - b));
  },
);

test("a watch that stands in for a list marks the end of what there is", async () => {
  const next = await (await startCluster()).watch("/api/v1/nodes?watch=true&sendInitialEvents=true");
  expect([await next(), await next()]).toMatchObject([
    { type: "ADDED" },
    { type: "BOOKMARK", object: { kind: "Node", metadata: { annotations: { "k8s.io/initial-events-end": "true" } } } },
  ]);
});

test("a request with no token, or for anything else, is refused", async () => {
  const { ask, read } = await startCluster();
  expect(await read("/pods", {})).toMatchObject({ code: 401 });
  for (const path of ["/api/v1/secrets", "/api/v1/constructor", "/\\[", "/%", "*"])
    expect(await read(path), path).toMatchObject({ code: 404 });
  expect((await ask("/api/v1")).statusCode).toBe(200);
});
