import { inflateRawSync } from "node:zlib";
import QuickLRU from "quick-lru";
import { ENTRY_CAP } from "../../receiver/entries.ts";
import { httpSink } from "../../receiver/serving/http-sink.ts";
import { mediaType } from "../../receiver/serving/media-type.ts";
import { beyondReceiver, Refusal } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import type { SinkContext } from "../../receiver/sink.ts";
import { withDefaults } from "../parameters.ts";
import { Ingester } from "./ingest.ts";
import { splitJson } from "./json.ts";
import { splitProtobuf } from "./protobuf.ts";
import { Push, unparsable } from "./push.ts";
import { Tenant } from "./tenant.ts";
import { destination, LIMITS, sinks } from "./traits.ts";

/** Loki's name for the tenant of a push that names none. */
const NO_TENANT = "fake";

const plain = (status: number, text: string): Answer => ({
  status,
  contentType: "text/plain; charset=utf-8",
  body: text && `${text}\n`,
});

function inflate(body: Buffer): Buffer {
  try {
    return inflateRawSync(body, { maxOutputLength: LIMITS.bodyBytes });
  } catch (error) {
    throw unparsable(`deflate: ${(error as Error).message}`);
  }
}

export function open(context: SinkContext) {
  const { quotaFactor } = withDefaults(destination.parameters, context.output.settings);
  const tenants = new QuickLRU<string, Tenant>({ maxSize: 1000 });
  const push = new Push();
  const ingester = new Ingester(context.reader, push);
  return httpSink(context, {
    bodyBytes: LIMITS.bodyBytes,
    // Protobuf is in snappy whether that is said or not.
    decoders: { snappy: (body) => body, deflate: inflate },
    faultAnswers: {
      throttle: { message: "ingestion rate limit exceeded" },
      "error-500": { message: "at least 1 live replicas required, could only find 0" },
      "error-503": { message: "Ingester is shutting down" },
      "expired-credentials": { status: 401, message: "authentication error: token expired" },
    },
    refuse: ({ status, rule, message }) => plain(rule === "requestBytes" ? 413 : status, message),
    greet({ method, url = "" }) {
      const [path] = url.split("?", 1);
      if (method === "POST" && (path === sinks.loki.path || context.output.acceptsAnyName)) return undefined;
      if (path?.endsWith("/ready")) return plain(200, "ready");
      throw new Refusal(404, "unknownPath", `404 page not found. Logs go by POST to ${sinks.loki.path}.`);
    },
    split(write) {
      const { request, entries } = write;
      push.clear();
      (mediaType(request) === "application/json" ? splitJson : splitProtobuf)(entries, push);
      if (entries.total > ENTRY_CAP) throw beyondReceiver(`it has more than ${ENTRY_CAP} entries.`);
      if (push.streams.length === 0)
        throw new Refusal(422, "emptyBatch", "error at least one valid stream is required for ingestion", {
          isLimit: true,
        });
      const name = `${request.headers["x-scope-orgid"] ?? NO_TENANT}`;
      const tenant = tenants.get(name) ?? new Tenant(name, quotaFactor);
      tenants.set(name, tenant);
      const complaint = write.isRefused ? undefined : ingester.ingest(write, tenant);
      return plain(complaint?.status ?? 204, complaint?.text ?? "");
    },
  });
}
