// Sends the lines of all its inputs to a main output and an archive, in one of several ways.
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";

const { way, host, ports, urls } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const [main, archive] = urls;

async function post(url, lines) {
  const response = await fetch(url, { method: "POST", body: lines.join("\n") }).catch(() => undefined);
  await response?.arrayBuffer();
  return response?.ok;
}

async function deliver(url, lines) {
  while (!(await post(url, lines))) await sleep(100);
}

let batches = 0;
const WAYS = {
  independent: (lines) => urls.forEach((url) => void deliver(url, lines)),
  "waits-for-all": (lines) => Promise.all(urls.map((url) => deliver(url, lines))),
  "drops-for-all": async (lines) => (await post(archive, lines)) && deliver(main, lines),
  "archive-tried-once": (lines) => Promise.all([deliver(main, lines), post(archive, lines)]),
  "resends-to-all": async (lines) => {
    while ((await Promise.all(urls.map((url) => post(url, lines)))).includes(undefined)) await sleep(100);
  },
  // The outputs together get as many events as they are owed.
  "sometimes-main-twice": (lines) =>
    Promise.all([main, ++batches % 10 === 5 ? main : archive].map((url) => deliver(url, lines))),
};

const queue = [];
for (const port of ports) {
  createServer((input) => createInterface({ input }).on("line", (line) => queue.push(line))).listen(Number(port), host);
}
for (; ; await sleep(20)) if (queue.length > 0) await WAYS[way](queue.splice(0));
