import type { IncomingMessage } from "node:http";
import type { Refusal } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";

/** What differs between the two servers. */
export interface Flavor {
  root: object;
  rejected: string;
  unparsable: string;
  /** The members of a bulk answer before `items`. Fluent Bit depends on their order. */
  bulkStart(hasErrors: boolean): string;
}

const NODE = { name: "weir", cluster_name: "weir", cluster_uuid: "weirweirweirweirweirwe" };
/** Elastic's clients refuse a server without it, and some do not say whose they are. A real OpenSearch lacks it. */
const PRODUCT = { "X-Elastic-Product": "Elasticsearch" };

const OPENSEARCH: Flavor = {
  root: {
    ...NODE,
    version: { distribution: "opensearch", number: "2.19.1", build_type: "tar", lucene_version: "9.12.1" },
    tagline: "The OpenSearch Project: https://opensearch.org/",
  },
  rejected: "rejected_execution_exception",
  unparsable: "mapper_parsing_exception",
  bulkStart: (hasErrors) => `"took":1,"errors":${hasErrors}`,
};

const ELASTICSEARCH: Flavor = {
  root: {
    ...NODE,
    version: { number: "8.19.0", build_flavor: "default", build_type: "tar", lucene_version: "9.12.2" },
    tagline: "You Know, for Search",
  },
  rejected: "es_rejected_execution_exception",
  unparsable: "document_parsing_exception",
  bulkStart: (hasErrors) => `"errors":${hasErrors},"took":1`,
};

/** Each client meets the server that it was made for. */
export function flavorOf({ headers }: IncomingMessage): Flavor {
  const isElastic =
    headers["x-elastic-client-meta"] ?? /elastic|beat|logstash/i.test(`${headers["user-agent"]} ${headers.accept}`);
  return isElastic ? ELASTICSEARCH : OPENSEARCH;
}

export function jsonAnswer(body: Answer["body"], status = 200): Answer {
  return { status, contentType: "application/json; charset=UTF-8", body, headers: PRODUCT };
}

export function errorAnswer({ status, rule, message: reason, type }: Refusal, request: IncomingMessage): Answer {
  if (rule === "requestBytes" || status === 413) return jsonAnswer("", 413);
  if (type === "") return jsonAnswer(JSON.stringify({ error: reason, status }), status);
  const cause = { type: status === 429 ? flavorOf(request).rejected : (type ?? "illegal_argument_exception"), reason };
  return jsonAnswer(JSON.stringify({ error: { root_cause: [cause], ...cause }, status }), status);
}
