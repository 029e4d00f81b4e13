import { around, type Driver, inEnvelope, within } from "../../calibration/driver.ts";
import type { Frame } from "../../events/wasm/codec.ts";
import { posting } from "../../generator/posting.ts";
import type { Wrap } from "../../generator/requests.ts";
import type { Source } from "../../generator/source.ts";
import { signatureFor } from "../aws/stream-driver.ts";
import { otlpHttpDriver } from "../otlp/http-driver.ts";
import { NAMES } from "./destination.ts";
import { endpointOf, PATHS } from "./traits.ts";

export const driver: Driver = (drive) => {
  const { sink, form, shape, target } = drive;
  const { group, stream, token } = NAMES;
  const endpoint = endpointOf(sink);
  const timestamp = Date.now();
  const address = { "x-aws-log-group": group, "x-aws-log-stream": stream, authorization: `Bearer ${token}` };
  const post = (frame: Frame, type: string, wrap?: Wrap, headers = {}): Source => ({
    ...posting(target, PATHS[endpoint], { ...address, "content-type": type, ...headers }, wrap),
    frame,
  });
  const asMember = (fields: object, key: string, end: string, indent = 0): Frame => {
    const [before, after] = shape?.envelope ? inEnvelope(shape.envelope) : around(fields, key, indent);
    return () => [before, after + end];
  };
  switch (endpoint) {
    case "ndjson":
      return post(asMember({ timestamp }, "message", "\n"), "application/x-ndjson");
    case "json":
      return post(asMember({ timestamp }, "message", ","), "application/json", within(["@"]));
    case "hlc":
      return post(asMember({ time: timestamp / 1000 }, "event", ""), "application/json");
    case "put": {
      const indent = form === "pretty-printed" ? 4 : 0;
      const wrap = within({ logGroupName: group, logStreamName: stream, logEvents: ["@"] }, indent);
      const headers = { authorization: signatureFor("logs"), "x-amz-target": "Logs_20140328.PutLogEvents" };
      return post(asMember({ timestamp }, "message", ",", indent), "application/x-amz-json-1.1", wrap, headers);
    }
    case "otlp":
      return otlpHttpDriver(drive, address);
  }
};
