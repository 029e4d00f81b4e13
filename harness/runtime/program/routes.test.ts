import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { chmodSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { connect } from "node:net";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../catalog/testing/files.ts";
import { skipIfMissing } from "../../e2e/needs.ts";
import { prepareSubject } from "../select.ts";
import { quiet } from "../testing/quiet.ts";
import { subjectWith } from "../testing/scripts.ts";
import { failedFetches } from "../unavailable.ts";
import { packagesDir } from "./cache.ts";
import { findOnPath } from "./path.ts";

const PLATFORM = `${process.platform}-${process.arch}`;
const NAME = "ship-1.0.0-any.tar.gz";
const noGo = findOnPath("go") ? undefined : "it needs Go";
const hashOf = (bytes, kind = "sha256") => createHash(kind).update(bytes).digest("hex");

beforeEach(() => {
  vi.stubEnv("WEIR_CACHE_DIR", folderWith());
  vi.stubEnv("no_proxy", "127.0.0.1");
  for (const name of ["http_proxy", "HTTP_PROXY", "https_proxy", "HTTPS_PROXY"]) vi.stubEnv(name, "");
});
afterEach(() => vi.unstubAllEnvs());

const tarball = () =>
  execFileSync("tar", ["czf", "-", "."], { cwd: folderWith({ "ship-1.0.0/bin/ship": "#!/bin/sh\n" }) });

/** Serves the files behind a redirect, as a release page does. Returns the archive's keys, and the paths asked for. */
async function release(files) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    if (!url.startsWith("/store/")) return response.writeHead(302, { location: `/store${url}` }).end();
    const name = url.slice("/store/".length);
    asked.push(name);
    response.writeHead(name in files ? 200 : 404).end(files[name]);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const base = `http://127.0.0.1:${server.address().port}`;
  const url = `${base}/ship-{{ version }}-{{ arch }}.tar.gz`;
  return {
    asked,
    archive: { url, path: "ship-{{ version }}/bin/ship", arch: { [PLATFORM]: "any" }, checksums: `${base}/SUMS` },
  };
}

const subjectOf = (routes) => subjectWith({ command: ["no-such-shipper"], ...routes });
const prepare = async (subject, choice = {}) => (await prepareSubject(subject, choice, "process", quiet)).prepared;

test.for([
  ["a list", (bytes) => `${"0".repeat(64)}  other-${NAME}\n${hashOf(bytes)} *${NAME}\n`],
  ["a hash alone", (bytes) => `${hashOf(bytes)}\n`],
  ["SHA-512", (bytes) => `${hashOf(bytes, "sha512")}  ${NAME}`],
  ["BSD's form", (bytes) => `MD5 (${NAME}) = ${"0".repeat(32)}\nSHA256 (${NAME}) = ${hashOf(bytes)}`],
])("an archive is checked against the maker's file of %s, and downloaded once", async ([, sums]) => {
  const bytes = tarball();
  const { archive, asked } = await release({ [NAME]: bytes, SUMS: sums(bytes) });
  const subject = subjectOf({ archive });
  await prepare(subject);
  expect((await prepare(subject)).origin).toEqual({ kind: "archive", name: NAME, digest: `sha256:${hashOf(bytes)}` });
  expect(asked).toEqual(["SUMS", NAME]);
});

test("a pinned hash outweighs the checksum file, and a mismatch is never replaced by a build", async () => {
  const bytes = tarball();
  const { archive } = await release({ [NAME]: bytes, SUMS: hashOf(bytes) });
  const subject = subjectOf({ archive: { ...archive, sha256: { [PLATFORM]: "a".repeat(64) } }, go: { folder: "src" } });
  Object.assign(subject, { dir: folderWith({ "src/go.mod": "module ship" }) });
  const error = await prepare(subject).catch((thrown) => thrown);
  expect(error.message).toMatch(/not the pinned a{64}, and was discarded/);
  expect([failedFetches.get(error).origin.kind, readdirSync(packagesDir())]).toEqual(["archive", []]);
});

test.for([
  ["no line for it", () => ({ SUMS: `${"0".repeat(64)}  other.zip` }), /gives no SHA-256 or SHA-512 for ship-/],
  ["no archive", () => ({ SUMS: "0".repeat(64) }), /could not be downloaded \(HTTP 404\)/],
  ["a page in its place", () => ({ [NAME]: "<html>", SUMS: hashOf("<html>") }), /could not unpack/],
])("a release with %s is refused, with the cause", async ([, files, message]) => {
  await expect(prepare(subjectOf({ archive: (await release(files())).archive }))).rejects.toThrow(message);
});

test("of several checksum files, the first that is there and lists the archive is used", async () => {
  const bytes = tarball();
  const files = { [NAME]: bytes, WINDOWS: `${"0".repeat(64)}  ship.zip`, SUMS: `${hashOf(bytes)}  ${NAME}` };
  const { archive, asked } = await release(files);
  const checksums = ["OWN", "WINDOWS", "SUMS", "LAST"].map((name) => archive.checksums.replace("SUMS", name));
  await prepare(subjectOf({ archive: { ...archive, checksums } }));
  expect(asked).toEqual(["OWN", "WINDOWS", "SUMS", NAME]);
});

/** A proxy for the whole of loopback. It makes tunnels to one port, and refuses the rest. */
async function startProxy(port) {
  const tunnels = [];
  const server = createServer().on("connect", ({ url }, client) => {
    tunnels.push(url);
    client.on("error", () => {});
    if (url !== `127.0.0.1:${port}`) return client.end("HTTP/1.1 403 Forbidden\r\n\r\n");
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(connect(port, "127.0.0.1").on("error", () => client.destroy())).pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  vi.stubEnv("no_proxy", "example.invalid");
  return { tunnels, proxyPort: server.address().port };
}

test.for([
  ["http_proxy", "127.0.0.1"],
  ["HTTP_PROXY", "ada:p%40ss@127.0.0.1"],
  ["HTTP_PROXY", "http://127.0.0.1"],
])("a download goes through the proxy of %s=%s", async ([name, host]) => {
  const bytes = tarball();
  const { archive } = await release({ [NAME]: bytes, SUMS: hashOf(bytes) });
  const { port } = new URL(archive.checksums);
  const { tunnels, proxyPort } = await startProxy(Number(port));
  vi.stubEnv(name, `${host}:${proxyPort}`);
  await prepare(subjectOf({ archive }));
  expect(tunnels).toContain(`127.0.0.1:${port}`);
});

test.for(["https_proxy", "HTTPS_PROXY"])(
  "a download over HTTPS asks a proxy that %s names with no scheme",
  async (name) => {
    const { archive } = await release({});
    const checksums = archive.checksums.replace("http:", "https:");
    const { tunnels, proxyPort } = await startProxy();
    vi.stubEnv(name, `127.0.0.1:${proxyPort}`);
    await expect(prepare(subjectOf({ archive: { ...archive, checksums } }))).rejects.toThrow(/not be downloaded.*403/);
    expect(tunnels).toEqual([new URL(checksums).host]);
  },
);

test.for(["127.0.0.1:port", "ftp://127.0.0.1", "ada:secret%@127.0.0.1:1", "http://127.0.0.1:1/secret@127.0.0.1:1"])(
  "the proxy %s is refused by its variable's name, and not shown",
  async (value) => {
    vi.stubEnv("HTTPS_PROXY", value);
    const { message } = await prepare(subjectOf({ archive: (await release({})).archive })).catch((error) => error);
    expect(message).toMatch(/^HTTPS_PROXY is not a proxy's address/);
    expect(message).not.toMatch(/secret|127/);
  },
);

test("a program is found where its maker's packages install it, and that place is named if it is not", async () => {
  const folder = folderWith({ "no-such-shipper": "#!/bin/sh\n" });
  const subject = subjectOf({ installFolders: [folder] });
  await expect(prepare(subject)).rejects.toThrow(`no-such-shipper is not on PATH or in ${folder}.`);
  chmodSync(join(folder, "no-such-shipper"), 0o755);
  expect((await prepare(subject)).origin).toMatchObject({ kind: "local", name: "no-such-shipper" });
});

function goSubject(main, routes = {}) {
  const dir = folderWith({ "src/go.mod": "module ship\n", "src/main.go": `package main\n${main}\n` });
  return { ...subjectOf({ go: { folder: "src", version: "0.9.0" }, ...routes }), dir };
}

test("where the archive cannot be fetched the module is built, and a row says so", async (context) => {
  skipIfMissing(context, noGo);
  const { archive, asked } = await release({});
  const subject = goSubject("func main() {}", { archive });
  await prepare(subject);
  expect(await prepare(subject)).toMatchObject({
    version: "0.9.0",
    origin: { kind: "module", name: "probe/src@v0.9.0" },
  });
  expect(asked).toEqual(["SUMS"]);
  await expect(prepare(subject, { route: "archive" })).rejects.toThrow(/HTTP 404/);
});

test("a failed build gives the compiler's words", async (context) => {
  skipIfMissing(context, noGo);
  await expect(prepare(goSubject("func main() { oops() }"))).rejects.toThrow(/could not build .*undefined: oops/);
});

test("a module whose hash is not the pinned one is not built", async (context) => {
  skipIfMissing(context, noGo);
  const proxy = folderWith({
    "example.com/ship/@v/v1.0.0.info": '{"Version":"v1.0.0"}',
    "example.com/ship/@v/v1.0.0.mod": "module example.com/ship\n",
    "example.com/ship@v1.0.0/main.go": "package main\nfunc main() {}\n",
  });
  const script = "import sys, zipfile; zipfile.ZipFile(sys.argv[1], 'w').write(sys.argv[2])";
  execFileSync("python3", ["-c", script, "example.com/ship/@v/v1.0.0.zip", "example.com/ship@v1.0.0/main.go"], {
    cwd: proxy,
  });
  const modules = folderWith();
  onTestFinished(() => void execFileSync("chmod", ["-R", "u+w", modules]));
  for (const [name, value] of Object.entries({
    GOPROXY: pathToFileURL(proxy).href,
    GOSUMDB: "off",
    GOMODCACHE: modules,
  }))
    vi.stubEnv(name, value);
  const go = { module: "example.com/ship", sum: `h1:${"A".repeat(43)}=` };
  await expect(prepare(subjectOf({ go }))).rejects.toThrow(/has the hash h1:.*not the pinned h1:A+=/);
});
