import type { Entries } from "../../receiver/entries.ts";
import { type Dialect, httpSink } from "../../receiver/serving/http-sink.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import { tooManyEvents } from "../../receiver/serving/store-batch.ts";
import { unzstd } from "../../receiver/serving/zstd.ts";
import type { SinkContext } from "../../receiver/sink.ts";
import { addFlattened, OPEN_ARRAY, readBody } from "../../receiver/split-json.ts";
import { addLines, pastLine } from "../../receiver/split-lines.ts";

const BULK_PATH = /\/_bulk(\?|$)/;
const CREATED = '{"create":{"status":201}}';

/** Elastic's clients refuse a server that does not send this header. */
function json(body: string): Answer {
  return { status: 200, contentType: "application/json", body, headers: { "X-Elastic-Product": "Elasticsearch" } };
}

/** What those clients ask for before they send anything: a version, and a licence. */
const GREETING = json(
  JSON.stringify({
    version: { number: "9.0.0", build_flavor: "default" },
    license: { status: "active", type: "basic", mode: "basic" },
  }),
);

/** Elasticsearch's bulk format: a line that names an action, then the document, and so on. */
function splitBulk(entries: Entries): Answer {
  let at = entries.start;
  while (at < entries.end) {
    const document = pastLine(entries, at);
    at = addLines(entries, document, 1);
    if (at === document && at < entries.end) throw tooManyEvents();
  }
  return json(`{"took":0,"errors":false,"items":[${`${CREATED},`.repeat(entries.total).slice(0, -1)}]}`);
}

function splitArray(entries: Entries): boolean {
  const { bytes } = entries.codec;
  if (readBody(entries, (at) => (bytes[at] === OPEN_ARRAY ? addFlattened(entries, at, false) : 0))) return true;
  entries.clear();
  return false;
}

/** Lines, one JSON array, or a bulk request, by POST or PUT to any path. */
const plainHttp: Dialect = {
  decoders: { zstd: unzstd },
  greet: ({ method }) => (method === "POST" || method === "PUT" ? undefined : GREETING),
  split({ entries, request: { url = "" } }) {
    if (BULK_PATH.test(url)) return splitBulk(entries);
    if (!splitArray(entries) && addLines(entries) < entries.end) throw tooManyEvents();
    return json("{}");
  },
};

export const open = (context: SinkContext) => httpSink(context, plainHttp);
