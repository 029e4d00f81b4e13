import { expect, test } from "vitest";
import { pipelineOf } from "../plan/pipeline.ts";
import { exampleWiring } from "../render/wiring.ts";
import { madeUpRun } from "../results/testing/rows.ts";
import { scrubRun } from "./scrub.ts";

const wiring = exampleWiring({
  subject: { dir: "/srv/ship" },
  pipeline: pipelineOf({ source: "tcp", sink: "tcp" }, 1),
});
const message = "/tmp/weir/data/db on 127.0.0.1:9000, port 4242, /opt/build/bin/ship, /etc/hosts";

test("the trial's own folders and ports get their config's placeholders, and the host's get general ones", () => {
  const { reasons, died } = scrubRun(madeUpRun({ reasons: [message], died: message }), wiring, ["/opt/build"]);
  expect(died).toBe("<data-dir>/db on 127.0.0.1:<source-port>, port <port>, <path>/ship, /etc/hosts");
  expect(reasons).toEqual([died]);
});

test("a trial that never got its folders and ports is scrubbed too", () => {
  expect(scrubRun(madeUpRun({ reasons: [message] }), undefined, ["/opt/build"]).reasons).toEqual([
    "<path>/db on <host>:<port>, port <port>, <path>/ship, /etc/hosts",
  ]);
});

test("unexpected output is scrubbed, and a corrupted event stays exact", () => {
  const examples = ["unexpected", "corrupted"].map((kind) => ({ kind, received: "/home/me/a.log" }));
  const scrubbed = scrubRun(madeUpRun({ examples }), wiring, []).examples;
  expect(scrubbed.map(({ received }) => received)).toEqual(["<path>/a.log", "/home/me/a.log"]);
});
