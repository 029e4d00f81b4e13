// biome-ignore-all lint/style/noRestrictedImports: it stands in for the orchestrator.
import { once } from "node:events";
import { request } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { expect, test } from "vitest";
import { makePayload } from "../../containers/events/payload.ts";
import { Codec } from "../../containers/events/wasm/codec.ts";
import { signatureFor } from "../../containers/protocols/aws/stream-driver.ts";
import { helpersDir } from "../paths.ts";
import { startChild } from "../runtime/process/child.ts";
import { beginWindow } from "../trial/begin-window.ts";
import { HelperLink } from "../trial/helper-link.ts";
import { Watchdog } from "../trial/watchdog.ts";

const PAYLOAD = { seed: 1, eventBytes: 1023 };
const [EVENTS, AT_ONCE] = [2 ** 20, 256];

function* gibibyte() {
  const payload = makePayload(PAYLOAD);
  const codec = new Codec(payload, () => ["", "\n"]);
  const start = codec.allocate(2 * AT_ONCE * 1024);
  for (let first = 0; first < EVENTS; first += AT_ONCE) {
    const end = codec.writeRange(start, payload.schedule[0], 0, first, AT_ONCE, 0, 0);
    yield Buffer.from(codec.bytes.subarray(start, end));
  }
}

const FORMS = {
  plain: async () => ({ body: gibibyte(), bytes: 2 ** 30 }),
  async gzip() {
    const body = await pipeline(gibibyte(), createGzip({ level: 1 }), (zipped) => zipped.toArray());
    return { body, bytes: body.reduce((sum, { length }) => sum + length, 0) };
  },
};

test.for(Object.keys(FORMS))("an object of 1 GiB, %s, is verified in under 256 MB", async (form, context) => {
  const command = [process.execPath, join(helpersDir, "receiver.mjs")];
  const child = await startChild({ command, cwd: helpersDir, env: {}, controlled: true });
  context.onTestFinished(() => child.signal("SIGKILL"));
  const receiver = new HelperLink("receiver", child, new Watchdog(context.signal));
  receiver.channel.answer({ progress() {} });
  const outputs = [{ name: "main", sink: "s3", port: 0, tls: false, hosts: [], settings: {} }];
  const spec = { host: "127.0.0.1", inputs: [], outputs, payload: PAYLOAD, serviceTimeMs: 0, reportMs: 50, workers: 1 };
  const { ports } = await receiver.call("configure", spec);
  await beginWindow(receiver, { warmupMs: 0, windowMs: 0, measureLatency: false });

  const { body, bytes } = await FORMS[form]();
  const headers = {
    authorization: signatureFor("s3"),
    "x-amz-content-sha256": "UNSIGNED-PAYLOAD",
    "content-length": bytes,
  };
  const put = request(`http://127.0.0.1:${ports[0]}/weir/large`, { method: "PUT", headers, agent: false });
  const [[response]] = await Promise.all([once(put, "response"), pipeline(body, put)]);
  expect(response.resume().statusCode).toBe(200);

  const balance = async () => (await receiver.call("ledgerReport", [{ confirmed: EVENTS, written: EVENTS }])).balance;
  await context.expect.poll(balance, { timeout: 10_000 }).toMatchObject({ delivered: EVENTS, missing: 0 });
  expect((await receiver.call("usage")).memoryPeakBytes).toBeLessThan(256e6);
});
