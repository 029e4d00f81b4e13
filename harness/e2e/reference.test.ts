import { expect, test } from "vitest";
import { runCase } from "./one-case.ts";
import { referenceWith } from "./planted.ts";

const put = { type: "correctness", source: "tcp", sink: "cloudwatch-put" };
const rename = { do: "rename", after: "300ms" };
const crashInOutage = [{ do: "sink-down" }, { do: "crash" }, { do: "sink-up", after: 0 }];

/** With no `delivery`, every event has to arrive exactly once. */
const CASES = {
  "waits for a slow sink": { ...put, params: { rate: 100, parallel: 1, serviceTimeMs: 1500 } },
  "follows several rotations while it is held back": {
    ...put,
    source: "file",
    params: { rate: "5k", lanes: 1, parallel: 1, batchSize: 500 },
    timeline: [{ do: "sink-down" }, rename, rename, rename, { do: "sink-up" }],
    delivery: "at-least-once",
  },
  "goes on from its place in a file after a stop": {
    ...put,
    source: "file",
    params: { rate: 500, lanes: 1 },
    timeline: [{ do: "restart" }],
  },
  "saves no place in a file beyond what is stored": {
    ...put,
    source: "file",
    params: { rate: 500, lanes: 1 },
    timeline: [{ do: "sink-down" }, rename, { do: "kill", delay: "200ms" }, { do: "sink-up", after: 0 }],
    delivery: "at-least-once",
  },
  "sends its backlog before it stops": {
    ...put,
    params: { rate: "2k", parallel: 1, batchSize: 500, serviceTimeMs: 500 },
    timeline: [{ do: "restart", after: "1s" }],
  },
  "sends no empty batch when a whole flush is too old": {
    ...put,
    transform: "parse-timestamp",
    params: { rate: "4k", lanes: 1 },
    events: [
      { count: 200, time: "-10min" },
      { count: 1200, time: "-15d" },
    ],
  },
  "retries only the request that was refused, and creates its stream again": {
    ...put,
    params: { rate: "12k", lanes: 1 },
    timeline: [
      { do: "throttle", share: "50%", requests: 3 },
      { do: "expired-credentials", after: 0 },
      { do: "delete-stream", after: 0, delay: "1h" },
    ],
  },
  "times out a request that is never answered": { ...put, params: { rate: 200 }, timeline: [{ do: "hang", after: 0 }] },
  "keeps on disk what waits for CloudWatch": {
    ...put,
    source: "http",
    sink: "cloudwatch-otlp",
    features: ["disk-buffer"],
    params: { rate: "2k" },
    timeline: crashInOutage,
    delivery: "at-least-once",
  },
  "with no disk buffer, acknowledges only what is stored": {
    ...put,
    source: "http",
    params: { rate: "2k" },
    timeline: crashInOutage,
    delivery: "at-least-once",
  },
  "gives OTLP an event's own time": {
    ...put,
    sink: "otlp-grpc",
    transform: "parse-timestamp",
    params: { rate: 500 },
    events: [{ count: 20, time: "-10min" }],
  },
};

test.concurrent.for(Object.entries(CASES))("reference %s", async ([, keys], context) => {
  const files = { "case.yaml": JSON.stringify({ name: "own", ...keys }) };
  const { run, said } = await runCase(context, "case.yaml", { files });
  expect(run.verdict, said).toBe("pass");
});

test.concurrent("a shipper that acknowledges Forward before it has stored fails a crash", async (context) => {
  const early = "listenForMessages(source, async (lines) => void setTimeout(deliver, 1000, lines))";
  const subject = await referenceWith(context, [["sources/open.ts", "listenForMessages(source, deliver)", early]]);
  const options = { subject, waits: { quietMs: 5000 } };
  const { run, said } = await runCase(context, "forward_disk_buffer_crash_correctness", options);
  expect([run.verdict, run.events.lost > 0], said).toEqual(["fail", true]);
});
