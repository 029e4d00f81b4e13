// The routes under /_weir/, by which a test suite in any language drives the mock.

import type { IncomingMessage, RequestListener } from "node:http";
import { isIP } from "node:net";
import { hostname } from "node:os";
import { UsageError } from "../../../common/errors.ts";
import { BodyReader } from "../../../receiver/serving/body.ts";
import { STALL_MS } from "../../../receiver/serving/http-server.ts";
import { Refusal } from "../../../receiver/serving/refusal.ts";
import { httpRefusal, reply } from "../../../receiver/serving/reply.ts";
import type { Service } from "./service.ts";

const PREFIX = "/_weir/";
const BODY_BYTES = 65_536;
/** Names that no public DNS server answers for. */
const PRIVATE_NAME = /^[^.]+$|\.(localhost|internal|local|svc)$/;

/** A page whose own name was pointed at this address sends no Origin with a GET, but it does send that name. */
function whyFromPage({ headers }: IncomingMessage, ownHost: string): string | undefined {
  if (headers.origin !== undefined || headers.referer !== undefined || (headers["sec-fetch-site"] ?? "none") !== "none")
    return "A web page cannot call the controls.";
  const name = `${headers.host ?? headers[":authority"] ?? "localhost"}`
    .toLowerCase()
    .replace(/:\d+$/, "")
    .replace(/^\[(.*)\]$/, "$1");
  const isOwn =
    isIP(name) || PRIVATE_NAME.test(name) || [ownHost, hostname()].some((local) => local.toLowerCase() === name);
  return isOwn
    ? undefined
    : "The controls do not answer under a public name, which a web page could use. Call them by address.";
}

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    throw new UsageError('The body is not JSON. Send a step, such as {"do":"error-503","requests":1}.');
  }
}

export function withControls(service: Service, ownHost: string): RequestListener {
  const bodies = new BodyReader(STALL_MS);
  const routes = new Map<string, [method: string, act: (body: string) => unknown]>([
    ["health", ["GET", () => ({ status: "ok" })]],
    ["report", ["GET", service.report]],
    [
      "records",
      ["GET", () => service.records().map((record) => ({ ...record, data: record.data.toString("base64") }))],
    ],
    ["faults", ["POST", (body) => service.faults(parseJson(body))]],
    ["reset", ["POST", service.reset]],
  ]);

  async function answer(request: IncomingMessage, name: string): Promise<unknown> {
    const why = whyFromPage(request, ownHost);
    if (why) throw new Refusal(403, "webPage", why);
    const [method, act] = routes.get(name) ?? [];
    if (!act)
      throw new Refusal(
        404,
        "unknownPath",
        `The controls are ${[...routes.keys()].map((each) => PREFIX + each).join(", ")}.`,
      );
    if (request.method !== method && !(request.method === "HEAD" && method === "GET"))
      throw new Refusal(405, "method", `${PREFIX}${name} takes ${method}.`);
    const body = await bodies.read(request, BODY_BYTES);
    if (!body) return undefined;
    const { chunks, byteLength } = body;
    bodies.release(body);
    if (byteLength > BODY_BYTES) throw new Refusal(413, "requestBytes", `The body may have ${BODY_BYTES} bytes.`);
    return act(Buffer.concat(chunks).toString());
  }

  return (request, response) => {
    const [path = ""] = (request.url ?? "").split("?", 1);
    if (!path.startsWith(PREFIX)) return service.handle(request, response);
    answer(request, path.slice(PREFIX.length)).then(
      (output) => reply(response, { status: 200, contentType: "application/json", body: JSON.stringify(output ?? {}) }),
      (error) =>
        reply(
          response,
          httpRefusal(
            error instanceof Refusal
              ? error
              : new Refusal(error instanceof UsageError ? 400 : 500, "step", error.message),
          ),
        ),
    );
  };
}
