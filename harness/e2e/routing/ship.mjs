// Inputs: tcp, tail. Filters: grep, mask, kubernetes. Output: http. `One_Queue` makes a dead output stop the others.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { createServer } from "node:net";
import { basename, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

const sections = readFileSync(process.argv[2], "utf8")
  .split(/^\[/m)
  .map((text) => ({
    kind: text.split("]")[0],
    ...Object.fromEntries([...text.matchAll(/^ +(\S+) +(.*)/gm)].map(([, key, value]) => [key.toLowerCase(), value])),
  }));
const ofKind = (kind) => sections.filter((section) => section.kind === kind);
const globOf = (pattern) => new RegExp(`^${pattern.replaceAll(".", "\\.").replaceAll("*", ".*")}$`);
const outputs = ofKind("OUTPUT").map((output) => ({ ...output, queue: [] }));
for (const { name } of outputs.filter((output) => output.name !== "http")) {
  console.error(`section '${name}' tried to instance a plugin name that doesn't exist`);
  process.exit(1);
}

/** A pod's namespace, as the API has it. */
function namespaceOf(file) {
  const [pod, namespace] = basename(file).split("_");
  const token = readFileSync("/var/run/secrets/kubernetes.io/serviceaccount/token", "utf8");
  const ca = readFileSync("/var/run/secrets/kubernetes.io/serviceaccount/ca.crt");
  const url = `https://kubernetes.default.svc/api/v1/namespaces/${namespace}/pods/${pod}`;
  return new Promise((done) => {
    const answered = async (response) => done((await json(response)).metadata.namespace);
    https
      .get(url, { ca, agent: false, headers: { authorization: `Bearer ${token}` } }, answered)
      .on("error", () => done());
  });
}

function take(tag, line) {
  let log = line;
  for (const { name, exclude, regex, from, to } of ofKind("FILTER").filter(({ match }) => globOf(match).test(tag))) {
    if (name === "grep" && new RegExp((exclude ?? regex).slice(4)).test(log) === Boolean(exclude)) return;
    if (name === "mask") log = log.replace(new RegExp(from), to);
  }
  for (const { match, queue } of outputs) if (globOf(match).test(tag) && log.length < 100_000) queue.push({ log });
}

function tail({ path, tag, db }) {
  const read = db && existsSync(db) ? JSON.parse(readFileSync(db, "utf8")) : {};
  const asksApi = ofKind("FILTER").some(({ name }) => name === "kubernetes");
  process.on("exit", () => db && writeFileSync(db, JSON.stringify(read)));
  return async () => {
    for (const file of readdirSync(dirname(path)).map((name) => join(dirname(path), name))) {
      if (!globOf(path).test(file)) continue;
      const lines = readFileSync(file, "utf8").split("\n").slice(0, -1);
      const isKnown = !asksApi || (await namespaceOf(file));
      for (const line of isKnown ? lines.slice(read[file]) : []) take(tag, line.replace(/^\S+ stdout F /, ""));
      read[file] = lines.length;
    }
  };
}

function post({ host, port, uri = "/", tls }, batch) {
  return new Promise((done) => {
    (tls ? https : http)
      .request({ host, port, path: uri, method: "POST", agent: false, timeout: 2000 }, (response) =>
        done(response.resume().statusCode === 200),
      )
      .on("timeout", function () {
        this.destroy();
      })
      .on("error", () => done(false))
      .end(batch.map((record) => `${JSON.stringify(record)}\n`).join(""));
  });
}

async function flush(output) {
  const batch = output.queue.slice(0, 200);
  const mostTries = output.retry_limit === "no_limits" ? Number.POSITIVE_INFINITY : Number(output.retry_limit ?? 1) + 1;
  for (let tries = 0; batch.length > 0 && tries < mostTries && !(await post(output, batch)); tries++) await sleep(50);
  output.queue.splice(0, batch.length);
}

let isStopping = false;
process.on("SIGTERM", () => (isStopping = true));
for (const { listen, port, tag } of ofKind("INPUT").filter(({ name }) => name === "tcp")) {
  const serve = (socket) =>
    createInterface({ input: socket })
      .on("line", (line) => take(tag, line))
      .on("error", () => {});
  createServer(serve).listen(Number(port), listen);
}
const tails = ofKind("INPUT").flatMap((input) => (input.name === "tail" ? tail(input) : []));
const groups = ofKind("SERVICE")[0]?.one_queue ? [outputs] : outputs.map((output) => [output]);
const reading = async () => {
  for (; !isStopping; await sleep(100)) for (const read of tails) await read();
};
const writing = async (group) => {
  for (; !isStopping || group.some(({ queue }) => queue.length > 0); await sleep(30))
    for (const output of group) await flush(output);
};
await Promise.all([reading(), ...groups.map(writing)]);
process.exit(0);
