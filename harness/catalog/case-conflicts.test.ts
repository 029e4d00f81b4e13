import { expect, test } from "vitest";
import { caseFrom } from "./testing/files.ts";

const load = (keys) => caseFrom(JSON.stringify({ name: "mine", source: "tcp", sink: "tcp", ...keys }));
const steps = (...names) => ({ timeline: names.map((name) => ({ do: name })) });
const RELOADS = { features: ["reload"], transform: "set-field" };

// Each is sound, until the change.
test.each([
  [{ sink: "cloudwatch", params: { endpoint: "put" } }, { params: {} }, /go together/],
  [{ sink: "blackhole" }, { type: "correctness" }, /"blackhole" scores only/],
  [{ sink: "blackhole" }, { transform: "set-field" }, /"blackhole" scores only/],
  [{ sink: "blackhole" }, { source: "file" }, /"blackhole" scores only/],
  [{ events: [{ count: 2 }] }, { events: [{ time: "-1h" }] }, /needs the transform "parse-timestamp"/],
  [{ events: [{ count: 2 }] }, { source: "http" }, /a mix of events needs/],
  [{ sink: "otlp-http", transform: "parse-timestamp" }, { sink: ["otlp-http", "tcp"] }, /a sink that stores times/],
  [{ transform: "filter-route", otherSinks: ["http"] }, { otherSinks: ["otlp-grpc"] }, /needs the sink/],
  [{ transform: "unwrap-json" }, { source: "otlp-grpc" }, /parses lines/],
  [{ transform: "filter-route" }, { sink: "otlp-grpc" }, /needs the sink tcp or http/],
  [{ source: "netflow" }, steps("restart"), /no transform and no timeline/],
  [{ sink: "http", ...steps("throttle") }, { sink: ["http", "tcp"] }, /a sink that takes requests/],
  [{ source: "container-logs", params: { logFormat: "docker" } }, { source: "file" }, /"logFormat" needs a source/],
  [steps("stall"), { sink: "http" }, /"stall" needs/],
  [{ source: "file", ...steps("rename") }, { source: "tcp" }, /"rename" needs a source that writes files/],
  [{ ...RELOADS, ...steps("reload") }, steps("reload", "reload"), /one "reload" step/],
  [{ ...RELOADS, ...steps("reload") }, { features: [] }, /go together/],
  [{ features: ["tls"], ...steps("renew-certificate") }, { features: [] }, /needs "features: \[tls\]"/],
  [steps("power-cut"), steps("power-cut", "disk-full"), /need a case each/],
  [{ sink: "s3", ...steps("rotate-keys") }, steps("rotate-keys", "renew-role"), /need a case each/],
  [{ delivery: "at-least-once", ...steps("kill") }, { timeline: undefined }, /may allow duplicates/],
  [steps("sink-down", "kill", "sink-up"), steps("sink-down", "kill"), /stays down/],
  [steps("sink-down", "sink-up"), steps("sink-down", "stall", "sink-up"), /needs a sink that is up/],
])("%j is refused with %j", (sound, change, message) => {
  expect(load(sound).name).toBe("mine");
  expect(() => load({ ...sound, ...change })).toThrow(message);
});
