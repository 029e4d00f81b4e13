import { expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { runCase } from "./one-case.ts";

const SUBJECT = `
name: secure
version: 1.0.0
supports: { sources: [tcp], sinks: [tcp] }
tls: [tcp]
config: ship.mjs.liquid
process: { command: [node, "{{ configFile }}"] }
`;

const SHIPPER = `
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { connect } from "node:tls";
const sink = { host: "{{ sink.host }}", port: {{ sink.port }}, ca: readFileSync({{ sink.caFile | json }}) };
createServer((input) => input.pipe(connect(sink))).listen({{ source.port }}, "{{ source.host }}");
`;

test("the tcp sink speaks TLS to a subject that asks for it", async (context) => {
  const subject = folderWith({ "subject.yaml": SUBJECT, "ship.mjs.liquid": SHIPPER }, context.onTestFinished);
  const flags = ["--set", "rate=1000"];
  const { run, said } = await runCase(context, "tcp_to_tcp_performance", { subject, flags });
  expect(run, said).toMatchObject({ verdict: "pass", events: { sent: 500, delivered: 500 } });
});
