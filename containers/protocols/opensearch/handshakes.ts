import type { IncomingMessage } from "node:http";
import { Refusal } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import { flavorOf, jsonAnswer } from "./flavor.ts";

const READS: [RegExp, object][] = [
  [/^\/_cluster\/health/, { cluster_name: "weir", status: "green", timed_out: false, number_of_nodes: 1 }],
  [/^\/_license/, { license: { status: "active", uid: "weir", type: "basic" } }],
  [/^\/_xpack/, { features: { ilm: { available: true, enabled: true } } }],
  [/^\/_nodes/, { cluster_name: "weir", nodes: {} }],
];

/** What clients set up before they write: an index, or its template, policy, alias, pipeline or data stream. */
const SET_UP =
  /^\/([^_/][^/]*\/?$|_(template|index_template|component_template|ilm|alias|ingest|data_stream|plugins)\b)/;

/** Answers what clients ask before they write. All that they would set up is there already. Throws a Refusal. */
export function answerHandshake(request: IncomingMessage, path: string): Answer {
  const { method } = request;
  const isRead = method === "GET" || method === "HEAD";
  const known = path === "/" ? flavorOf(request).root : READS.find(([pattern]) => pattern.test(path))?.[1];
  if (isRead && known) return jsonAnswer(JSON.stringify(known));
  if (SET_UP.test(path) && method !== "DELETE") return jsonAnswer(isRead ? "{}" : '{"acknowledged":true}');
  throw new Refusal(400, "unknownPath", `no handler found for uri [${path}] and method [${method}]`, { type: "" });
}
