import { buffer } from "node:stream/consumers";
import { afterEach, expect, test, vi } from "vitest";
import { folderWith } from "../../catalog/testing/files.ts";
import { quiet } from "../testing/quiet.ts";
import { subjectWith } from "../testing/scripts.ts";
import { connect, dial, hasContainerdStore, isPodman } from "./engine.ts";
import { baseImage } from "./helper-image.ts";
import { inspectImage, pulledImage } from "./images.ts";
import { follow } from "./progress.ts";
import { DockerRuntime } from "./runtime.ts";
import { subjectImage } from "./subject-image.ts";
import { FOREIGN, LOGIN, NATIVE, refusingRegistry, startRegistry } from "./testing/registry.ts";

afterEach(() => vi.unstubAllEnvs());

const pull = async (name) => pulledImage(await connect(), name, quiet);

function logIn(context, host, { username, password } = LOGIN) {
  const auths = host ? { [host]: { auth: Buffer.from(`${username}:${password}`).toString("base64") } } : {};
  vi.stubEnv("DOCKER_CONFIG", folderWith({ "config.json": JSON.stringify({ auths }) }, context.onTestFinished));
}

async function prepared(image) {
  const engine = await connect();
  const subject = subjectWith(undefined, { docker: { image: "unused:1", command: ["none"] } });
  return subjectImage({ engines: { load: engine, subject: engine }, subject, choice: { image }, activity: quiet });
}

async function pullPlatform(fromImage, architecture) {
  const options = { fromImage, platform: `linux/${architecture}` };
  const { docker } = await connect();
  await follow(await dial(docker, { path: "/images/create?", method: "POST", options, isStream: true }));
}

test("a private image needs the login that docker login saved", async (context) => {
  const { host, push } = await startRegistry(context, { needsLogin: true });
  await push("private:1");
  logIn(context, undefined);
  await expect(pull(`${host}/private:1`)).rejects.toThrow(new RegExp(`wants a login.*: docker login ${host}$`));
  logIn(context, host, { ...LOGIN, password: "expired" });
  await expect(pull(`${host}/private:1`)).rejects.toThrow("refused the saved login");
  logIn(context, host);
  await expect(pull(`${host}/private:2`)).rejects.toThrow("has no such tag");
  expect(await pull(`${host}/private:1`)).toMatchObject({ Architecture: NATIVE });
});

test("a missing digest, a missing platform, a rate limit and a closed port each have their cure", async (context) => {
  const { host, push } = await startRegistry(context);
  await push("foreign:1", { architectures: [FOREIGN] });
  const limited = await refusingRegistry(context, 429, { code: "TOOMANYREQUESTS", message: "slow down" });
  logIn(context, undefined);
  await expect(pull(`${host}/foreign@sha256:${"0".repeat(64)}`)).rejects.toThrow("has no such digest");
  await expect(pull(`${host}/foreign:1`)).rejects.toThrow("it has no build for linux-");
  await expect(pull(`${limited}/any:1`)).rejects.toThrow(
    isPodman(await connect()) ? "its limit on pulls" : "has limited the rate of pulls. Wait, or run: docker login",
  );
  await expect(pull("127.0.0.1:1/any:1")).rejects.toThrow("the engine cannot reach 127.0.0.1:1");
});

test("an image from two repositories is recorded by the digest of the one that was named", async (context) => {
  const { host, push } = await startRegistry(context);
  const digests = [await push("a:1", { text: host }), await push("b:1", { text: host })];
  for (const name of ["a", "b"]) await pull(`${host}/${name}:1`);
  const [a, b] = [await prepared(`${host}/a:1`), await prepared(`${host}/b:1`)];
  // Podman lists every digest under every repository.
  const expected = isPodman(await connect()) ? digests.map(() => expect.toBeOneOf(digests)) : digests;
  expect([a.origin.digest, b.origin.digest]).toEqual(expected);
  expect((await prepared(`${host}/a@${a.origin.digest}`)).id).toBe(a.id);
  expect((await prepared(`${host}/b@${digests[1]}`)).origin.digest).toBe(digests[1]);
  const runtime = new DockerRuntime(await connect());
  expect(await runtime.imageHasDigest(`${host}/b:1`, b.id)).toBe(true);
  expect(await runtime.imageHasDigest(`${host}/b:1`, `sha256:${"0".repeat(64)}`)).toBe(false);
});

test("a loaded image is found again by its recorded digest, but only in its own repository", async (context) => {
  const { host, push } = await startRegistry(context);
  await push("saved:1");
  const { docker } = await connect();
  const { Id } = await pull(`${host}/saved:1`);
  const repo = `127.0.0.1:1/loaded-${host.split(":")[1]}`;
  await docker.getImage(Id).tag({ repo, tag: "1" });
  const file = await buffer(await docker.getImage(`${repo}:1`).get());
  for (const name of [`${repo}:1`, `${host}/saved:1`]) await docker.getImage(name).remove();
  await follow(await dial(docker, { path: "/images/load", method: "POST", file, isStream: true }));

  const { id, origin } = await prepared(`${repo}:1`);
  expect(await prepared(`${repo}@${origin.digest}`)).toMatchObject({ id, origin: { digest: origin.digest } });
  await expect(prepared(`${repo}-other@${origin.digest}`)).rejects.toThrow("could not be pulled");
});

test("a tag that is held only for another platform is never run", async (context) => {
  const { host, push } = await startRegistry(context);
  await push("both:1", { architectures: [NATIVE, FOREIGN] });
  const name = `${host}/both:1`;
  await pullPlatform(name, FOREIGN);
  const outcome = await pull(name).then(
    ({ Architecture }) => Architecture,
    ({ message }) => message,
  );
  const refusal = new RegExp(`built for ${FOREIGN}.*docker pull --platform linux/${NATIVE}`);
  expect(outcome).toMatch(hasContainerdStore(await connect()) ? new RegExp(`^${NATIVE}$`) : refusal);
});

test("the helpers' base is the host's Node only until the official image can be had for this platform", async (context) => {
  const { host, push } = await startRegistry(context);
  logIn(context, undefined);
  const base = async (name) => {
    vi.stubEnv("WEIR_NODE_IMAGE", `${host}/${name}`);
    return baseImage(await connect(), quiet);
  };
  const hostNode = await base("node:1");
  await push("node:foreign", { architectures: [FOREIGN] });
  await pullPlatform(`${host}/node:foreign`, FOREIGN);
  expect(await base("node:foreign")).toBe(hostNode);
  await push("node:1");
  expect(await base("node:1")).toBe((await inspectImage(await connect(), `${host}/node:1`)).Id);
});
