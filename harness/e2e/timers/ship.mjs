import { createSocket } from "node:dgram";
import { appendFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { request } from "node:http";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

const { source, file, url, names, spool, way, ms } = JSON.parse(readFileSync(process.argv[2], "utf8"));

const BATCH = 300;
const AUTHORIZATION = `AWS4-HMAC-SHA256 Credential=a/20260101/us-east-1/logs/aws4_request, SignedHeaders=host, Signature=${"0".repeat(64)}`;
const isEvent = (line) => !/^weir-..00/.test(line);
const numberOf = (line) => Number.parseInt(line.split("-")[2], 16);
const isOdd = (line) => isEvent(line) && numberOf(line) >= 100 && numberOf(line) < 150;
const linesOf = (file) => (existsSync(file) ? readFileSync(file, "utf8").split("\n").slice(0, -1) : []);
const save = (lines) => appendFileSync(spool, lines.map((line) => `${line}\n`).join(""));

/** Says whether it was accepted. */
function call(name, input) {
  const headers = {
    authorization: AUTHORIZATION,
    "content-type": "application/x-amz-json-1.1",
    "x-amz-target": `Logs_20140328.${name}`,
  };
  return new Promise((done) => {
    request(url, { method: "POST", headers }, (response) => done(response.resume().statusCode === 200))
      .on("error", () => done(false))
      .end(JSON.stringify({ ...names, ...input }));
  });
}

const put = (lines) =>
  call("PutLogEvents", { logEvents: lines.map((message) => ({ timestamp: Date.now(), message })) });

async function send(lines, backoffMs = () => 50) {
  for (let at = 0; at < lines.length; at += 2000) {
    for (let failures = 0; !(await put(lines.slice(at, at + 2000))); failures++) await sleep(backoffMs(failures));
  }
}

const queue = linesOf(spool);
const held = [];
let [hasPaused, first] = [false, undefined];
rmSync(spool, { force: true });

async function pauseOnce(lines) {
  if (!hasPaused && lines.some(isEvent)) {
    hasPaused = true;
    await sleep(ms);
  }
  await send(lines);
}

/** `ship` handles each flush. `onStop` is the handler of SIGTERM, without which the signal ends the process at once. */
const WAYS = {
  timer: { periodMs: ms },
  "timer-and-stop": { periodMs: ms, onStop: () => send(queue.splice(0)).then(() => process.exit(0)) },
  "full-batches": { next: () => queue.splice(0, queue.length - (queue.length % BATCH)) },
  pause: { ship: pauseOnce },
  "pause-and-ignore-stop": { ship: pauseOnce, onStop() {} },
  backoff: { ship: (lines) => send(lines, (failures) => ms * 2 ** failures) },
  "backoff-of-each-batch": { ship: (lines) => void send(lines, (failures) => ms * 2 ** failures) },
  "rest-at-stop": { aside: (line) => held.push(line), onStop: () => send(held).then(() => process.exit(0)) },
  "rest-at-start": { aside: (line) => save([line]) },
  "drop-batch": { aside() {} },
  "drop-batch-and-ignore-stop": { aside() {}, onStop() {} },
  "never-retry": { ship: (lines) => lines.length > 0 && put(lines) },
  "delete-stream": {
    async ship(lines) {
      await send(lines);
      if (lines.some(isEvent) && (await call("DeleteLogStream"))) await call("CreateLogStream");
    },
  },
  "delete-other-stream": {
    async ship(lines) {
      await send(lines);
      const other = { logStreamName: "permission-test" };
      if (lines.some(isOdd) && (await call("CreateLogStream", other))) await call("DeleteLogStream", other);
    },
  },
  "buffer-in-outage": {
    async ship(lines) {
      if (lines.length > 0 && !(await put(lines))) save(lines);
      else if (existsSync(spool)) {
        queue.push(...linesOf(spool));
        rmSync(spool);
      }
    },
  },
  "repeat-another": {
    async ship(lines) {
      first ??= lines.find(isEvent);
      if (lines.length > 0 && !(await put(lines))) await send([first]);
    },
  },
};
const { periodMs = 20, next = () => queue.splice(0), ship = send, aside, onStop } = WAYS[way];
const take = (line) => (aside && isOdd(line) ? aside(line) : queue.push(line));

if (onStop) process.on("SIGTERM", onStop);
if (source.kind === "tcp") {
  const readLines = (input) =>
    createInterface({ input })
      .on("line", take)
      .on("error", () => {});
  createServer(readLines).listen(Number(source.port), source.host);
} else if (source.kind === "file") {
  // It keeps no place, so each start reads the file from its first line.
  let at = 0;
  setInterval(() => {
    const lines = linesOf(file);
    for (const line of lines.slice(at)) take(line);
    at = lines.length;
  }, 50);
} else {
  // It takes `ms` over each datagram, and its socket has room for few.
  createSocket({ type: "udp4", recvBufferSize: 1 }, (datagram) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    for (let at = 24; at < datagram.length; at += 48) {
      const [src_addr, dst_addr] = [at, at + 4].map((from) => datagram.subarray(from, from + 4).join("."));
      const [packets, bytes] = [at + 16, at + 20].map((from) => datagram.readUInt32BE(from));
      const [src_port, dst_port] = [at + 32, at + 34].map((from) => datagram.readUInt16BE(from));
      queue.push(JSON.stringify({ src_addr, dst_addr, packets, bytes, src_port, dst_port }));
    }
  }).bind(Number(source.port), source.host);
}

for (;;) {
  await sleep(periodMs);
  await ship(next());
}
