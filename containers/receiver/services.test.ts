import { once } from "node:events";
import { createServer } from "node:net";
import { Agent, request } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { makeCertificates } from "./certificates.ts";
import { Services } from "./services.ts";

const address = "127.0.0.1";

async function freePort() {
  const server = createServer().listen(0, address);
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

async function start(kind, tls = false) {
  const [services, port] = [new Services(), await freePort()];
  const certificates = tls ? await makeCertificates([address]) : undefined;
  await services.open([{ kind, address, port, tls, hosts: [] }], certificates);
  const dispatcher = new Agent({ connect: { ca: certificates?.ca } });
  onTestFinished(async () => {
    await dispatcher.destroy();
    await services.set({ kind, isDown: true });
  });
  const ask = (path, options) =>
    request(`http${tls ? "s" : ""}://${address}:${port}${path}`, { dispatcher, ...options });
  return { services, ask };
}

test("STS grants a role, and has nothing else", async () => {
  const { ask } = await start("sts");
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const granted = await ask("/", { method: "POST", headers, body: "Action=AssumeRoleWithWebIdentity" });
  expect(await granted.body.text()).toContain("<SessionToken>");
  expect((await ask("/other")).statusCode).toBe(404);
});

test("the stand-in for an unknown output takes any request", async () => {
  const { ask } = await start("discard");
  expect((await ask("/api/v2/logs", { method: "PUT", body: Buffer.alloc(2 ** 20) })).statusCode).toBe(200);
});

test.for([false, true])("an outage breaks a watch and closes the port, until it ends (TLS: %s)", async (tls) => {
  const { services, ask } = await start("kubernetes", tls);
  const get = (path) => ask(path, { headers: { authorization: "Bearer any" } });
  expect(await services.set({ kind: "sts", isDown: true })).toEqual({ listeners: 0 });
  const watched = (await get("/api/v1/nodes?watch=true")).body.text().catch(() => "broken");
  expect(await services.set({ kind: "kubernetes", isDown: true })).toEqual({ listeners: 1 });
  expect(await watched).toBe("broken");
  await expect(get("/version")).rejects.toMatchObject({ code: "ECONNREFUSED" });
  for (const _ of [1, 2]) await services.set({ kind: "kubernetes", isDown: false });
  expect((await get("/version")).statusCode).toBe(200);
});
