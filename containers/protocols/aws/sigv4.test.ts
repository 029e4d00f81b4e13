import { Sha256 } from "@smithy/core/checksum";
import { SignatureV4 } from "@smithy/signature-v4";
import { expect, test, vi } from "vitest";
import { eventsOf, KEYS, messagesOf, sdkFor, startMock, WEB } from "./standalone/testing/sdk.ts";

const VERIFYING = { accessKey: KEYS.accessKeyId, secretKey: KEYS.secretAccessKey };
vi.spyOn(console, "log").mockImplementation(() => {});

test("the SDK's requests pass with the right keys, and only with those", async (context) => {
  const { sdk, url } = await startMock(context, VERIFYING);
  const wrongs = [
    [{ credentials: { ...KEYS, secretAccessKey: "wrong" } }, "InvalidSignatureException", /^The request signature we/],
    [{ credentials: { ...KEYS, accessKeyId: "OTHER" } }, "UnrecognizedClientException", /^The security token/],
    [{ systemClockOffset: -3_600_000 }, "InvalidSignatureException", /^Signature expired/],
  ];
  for (const [config, name, message] of wrongs) {
    const refusal = { name, message: expect.stringMatching(message) };
    const write = sdkFor(context, url, config).putLogEvents({ ...WEB, logEvents: eventsOf(["no"]) });
    await expect(write).rejects.toMatchObject(refusal);
    await expect(sdkFor(context, url, config).deleteLogStream(WEB)).rejects.toMatchObject(refusal);
  }
  const elsewhere = sdkFor(context, url, { region: "eu-west-1", credentials: { ...KEYS, sessionToken: "s" } });
  await elsewhere.putLogEvents({ ...WEB, logEvents: eventsOf(["é"]) });
  expect(messagesOf(await sdk.getLogEvents(WEB))).toEqual(["é"]);
});

test("a signature covers the query and the body", async (context) => {
  const { url } = await startMock(context, { ...VERIFYING, logStream: "a b/é" });
  const query = { logGroup: "app", logStream: "a b/é" };
  const signer = new SignatureV4({ credentials: KEYS, region: "us-east-1", service: "logs", sha256: Sha256 });
  const unsigned = { host: new URL(url).host, "content-type": "application/json" };
  const { headers } = await signer.sign({ method: "POST", path: "/ingest/json", query, headers: unsigned, body: "{}" });
  const send = async (sent, body) =>
    (await fetch(`${url}/ingest/json?${new URLSearchParams(sent)}`, { method: "POST", headers, body })).status;
  expect(await send(query, "{}")).toBe(200);
  expect(await send(query, "[]")).toBe(403);
  expect(await send({ ...query, logStream: "other" }, "{}")).toBe(403);
});
