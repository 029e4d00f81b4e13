import type { RequestListener } from "node:http";
import { callName } from "../aws/json-api.ts";
import type { Endpoint } from "./endpoint.ts";
import { hlc, json, ndjson } from "./http-endpoints.ts";
import { Mock, type MockOptions } from "./mock.ts";
import { otlp } from "./otlp.ts";
import { put } from "./put.ts";
import { PATHS } from "./traits.ts";

/** The endpoints that have their own URL path. */
const ENDPOINTS = new Map<string, Endpoint>(
  [ndjson, json, hlc, otlp].map((endpoint) => [PATHS[endpoint.name], endpoint]),
);

/** The mock of CloudWatch Logs. */
export function createMock(options: MockOptions): RequestListener {
  const mock = new Mock(options);
  return (request, response) => {
    const url = request.url ?? "";
    const path = url.split("?", 1)[0] as string;
    const isPost = request.method === "POST";
    const call = isPost && path === PATHS.put ? callName(request, "Logs_20140328.") : undefined;
    const endpoint = call === "PutLogEvents" ? put : isPost ? ENDPOINTS.get(path) : undefined;
    const served = endpoint
      ? mock.write(endpoint, new URLSearchParams(url.slice(path.length)), response)
      : call === undefined
        ? mock.refusePath(path, response)
        : mock.call(call, response);
    // The mock turns every failure into a response. This catches a failure while sending that response.
    served.catch(() => response.destroy());
  };
}
