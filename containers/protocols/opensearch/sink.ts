import type { IncomingMessage } from "node:http";
import type { EventId } from "../../events/marker.ts";
import { LARGEST_BODY_BYTES } from "../../events/sizes.ts";
import { httpSink, type Write } from "../../receiver/serving/http-sink.ts";
import { mediaType } from "../../receiver/serving/media-type.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import type { SinkContext } from "../../receiver/sink.ts";
import { withDefaults } from "../parameters.ts";
import { type Action, BulkRequest } from "./bulk-request.ts";
import { Cluster, CREATED, type Outcome } from "./cluster.ts";
import { errorAnswer, flavorOf, jsonAnswer } from "./flavor.ts";
import { answerHandshake } from "./handshakes.ts";
import { destination } from "./traits.ts";

const BULK_PATH = /^(?:\/([^/]+))?\/_bulk\/?$/;
const BULK_TYPE = /^application\/(vnd\.(elasticsearch|opensearch)\+)?(x-ndjson|json)$/;
/** As long as one that the server makes. */
const MADE_ID = "weirweirweirweirweir";

const pathOf = ({ url = "" }: IncomingMessage) => url.split("?", 1)[0] as string;

function itemOf({ kind, index: _index, id: _id = MADE_ID }: Action, outcome: Outcome, isFiltered: boolean): string {
  const { status } = outcome;
  if ("type" in outcome)
    return JSON.stringify({ [kind]: { _index, _id, status, error: { type: outcome.type, reason: outcome.reason } } });
  if (isFiltered) return JSON.stringify({ [kind]: { _index, status } });
  const [_version, _shards] = [outcome === CREATED ? 1 : 2, { total: 2, successful: 1, failed: 0 }];
  return JSON.stringify({
    [kind]: { _index, _id, _version, result: outcome.result, _shards, _seq_no: 0, _primary_term: 1, status },
  });
}

/** Each with a comma after it. */
function itemsOf(actions: Action[], outcomes: Outcome[], isFiltered: boolean): Buffer[] {
  const items: Buffer[] = [];
  for (let from = 0, to = 1; from < actions.length; from = to++) {
    while (actions[to] === actions[from] && outcomes[to] === outcomes[from]) to++;
    const item = Buffer.from(`${itemOf(actions[from] as Action, outcomes[from] as Outcome, isFiltered)},`);
    items.push(to - from === 1 ? item : Buffer.allocUnsafe((to - from) * item.length).fill(item));
  }
  return items;
}

export function open(context: SinkContext) {
  const { maxRequestBytes } = withDefaults(destination.parameters, context.output.settings);
  const takesAnyName = context.output.acceptsAnyName !== undefined;
  const cluster = new Cluster(context.reader, takesAnyName);

  function split(write: Write) {
    const { request, entries, exchange } = write;
    if (!BULK_TYPE.test(mediaType(request))) {
      const message = `Content-Type header [${request.headers["content-type"] ?? ""}] is not supported`;
      throw new Refusal(406, "contentType", message, { type: "" });
    }
    const bulk = new BulkRequest(entries, BULK_PATH.exec(pathOf(request))?.[1], takesAnyName);
    const isTooLarge = entries.end - entries.start > maxRequestBytes;
    const flavor = flavorOf(request);
    const isFiltered = /[?&]filter_path=(?!.*_id)/.test(request.url ?? "");
    const overwritten: EventId[] = [];
    let items: Buffer[] = [];
    let hasErrors = false;
    for (;;) {
      const actions = bulk.next();
      if (!write.isRefused && !isTooLarge) {
        const outcomes = cluster.apply(actions, write, flavor, overwritten);
        hasErrors ||= outcomes.some((outcome) => outcome !== CREATED && "type" in outcome);
        items = items.concat(itemsOf(actions, outcomes, isFiltered));
      }
      if (bulk.isRead) break;
      exchange.read(entries);
      entries.clear();
    }
    if (isTooLarge) throw new Refusal(413, "requestTooLarge", `The request is larger than ${maxRequestBytes} bytes.`);
    if (overwritten.length > 0)
      exchange.describe({ overwritten: { cause: "documentOverwritten", events: overwritten } });
    const last = items.pop()?.subarray(0, -1) ?? [];
    const start = Buffer.from(`{${flavor.bulkStart(hasErrors)},"items":[`);
    return jsonAnswer(Buffer.concat([start, items, last, Buffer.from("]}")].flat()));
  }

  return httpSink(context, {
    bodyBytes: LARGEST_BODY_BYTES,
    faultAnswers: {
      throttle: { message: "rejected execution of coordinating operation" },
      "error-500": { type: "exception" },
      "error-503": {
        type: "cluster_block_exception",
        message: "blocked by: [SERVICE_UNAVAILABLE/2/no cluster-manager];",
      },
      "expired-credentials": {
        type: "security_exception",
        message: "The security token included in the request is expired",
      },
    },
    refuse: errorAnswer,
    greet(request) {
      const isWrite = BULK_PATH.test(pathOf(request)) && (request.method === "POST" || request.method === "PUT");
      return isWrite ? undefined : answerHandshake(request, pathOf(request));
    },
    split,
  });
}
