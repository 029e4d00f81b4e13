// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the edits quote source code.
import { describe, expect, test } from "vitest";
import { kafkaMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";
import { referenceWith } from "./planted.ts";

const failedRecords = (to) => ["sinks/streams.ts", "entries[index]?.ErrorCode", to];
const failedItems = (to) => ["sinks/opensearch.ts", "mayRetry(items[index]?.create.status)", to];
const onS3Error = (code) => ["sinks/s3.ts", "if (status !== 200", `${code}; if (status !== 200`];
const restOfEvents = (to) => ["sinks/splunk-hec.ts", "events.slice(status === 400 ? invalid + 1 : invalid)", to];
/** `reference` goes by a batch's size, which depends on how much a busy host lets it read before its timer fires. */
const inPartsIf = (condition) => ["sinks/s3.ts", "data.length > PART_BYTES ?", `${condition} ?`];
const NO_RETRY_WITHOUT_ANSWER = ["sinks/retry.ts", "console.error(String(error))", "true"];
const RESEND_ALL_ITEMS = failedItems("items.some(({ create }) => mayRetry(create.status))");
const SEND_BLANK_LINES = ["sinks/batching.ts", 'line === "" ? undefined : ', ""];
const SEND_LONG_LINES = ["sinks/loki.ts", "bytes > sink.destination.limits.eventBytes", "false"];
const DUPLICATES = /^[\d,]+ duplicates arrived/;

/** What the shipper does, the case, its reason, and the edits to `reference`. */
const BUGS = [
  ["resends stored records", "firehose_partial_failure", DUPLICATES, failedRecords("entries.length > 0")],
  ["ignores failed records", "kinesis_partial_failure", /refused record by record/, failedRecords("false")],
  ["ignores throttled records", "kinesis_quota", /throttled for the destination's quota/, failedRecords("false")],
  [
    "tries twice",
    "firehose_cut_requests",
    /connection was reset with no answer/,
    ["sinks/retry.ts", "!(await once())", "!(await once()) && waitMs < 100"],
  ],
  [
    "assumes a limit of 1 MiB",
    "kinesis_large_records",
    /was lost/,
    ["sinks/streams.ts", "limits.eventBytes", "2 ** 20"],
  ],

  [
    "resends from the wrong place",
    "s3_outage",
    /lost|corrupted/,
    onS3Error("if (status >= 500) body = body.slice(-99)"),
  ],
  ["drops a cut upload", "s3_cut_requests", /connection was reset with no answer/, NO_RETRY_WITHOUT_ANSWER],
  ["drops a stalled upload", "s3_unanswered_request", /lost.*hang/, NO_RETRY_WITHOUT_ANSWER],
  ["drops a denied upload", "s3_access_denied", /lost.*access-denied/, onS3Error("if (status === 403) return true")],
  [
    "stops with no last flush",
    "s3_graceful_stop",
    /when the subject was stopped/,
    ["main.ts", "each.stop()", "0"],
    ["sinks/s3.ts", "lingerMs: 800", "lingerMs: 3000"],
  ],
  [
    "numbers its keys from each start",
    "s3_overwrite",
    /overwrote their object/,
    ["sinks/s3.ts", "randomUUID()", "globalThis.keys = (globalThis.keys ?? 0) + 1"],
  ],
  [
    "trusts any 200",
    "s3_multipart",
    /200 that held the error/,
    inPartsIf("true"),
    ["sinks/s3.ts", ' || answer.includes("<Error>")', ""],
  ],
  [
    "completes no upload",
    "s3_limits",
    /never completed/,
    inPartsIf("lines.some((line) => line.length > 1024)"),
    ["sinks/s3.ts", 'call("POST", upload,', "(0,"],
  ],

  ["ignores failed items", "opensearch_partial_failure", /refused record by record/, failedItems("false")],
  [
    "resends stored items with no ids",
    "opensearch_partial_failure",
    DUPLICATES,
    RESEND_ALL_ITEMS,
    ["sinks/opensearch.ts", ',"_id":"${run}${ids++}"', ""],
  ],
  ["never splits", "opensearch_request_too_large", /413/, ["sinks/opensearch.ts", "status === 413", "false"]],
  [
    "retries a conflict",
    "opensearch_mapping_conflict",
    /were lost/,
    failedItems("items[index]?.create.status === 400"),
  ],

  ["retries a 400", "loki_oversize_events", /were lost/, SEND_LONG_LINES, ["sinks/loki.ts", " || status === 400", ""]],
  [
    "keeps the first tenant",
    "loki_tenants",
    /lost|corrupted/,
    ["sinks/loki.ts", "tenant: tenantOf(line)", "tenant: (globalThis.first ??= tenantOf(line))"],
  ],
  [
    "stamps whole seconds",
    "loki_equal_lines",
    /equal/,
    ["sinks/loki.ts", "${nanos}", "${nanos.slice(0, 10)}000000000"],
  ],

  ["runs events together", "splunk_hec_raw", /lost|corrupted/, ["sinks/splunk-hec.ts", "`${line}\\n`", "line"]],
  ["resends the stored part", "splunk_hec_partial_failure", DUPLICATES, restOfEvents("events")],
  ["drops a batch for one event", "splunk_hec_empty_messages", /were lost/, SEND_BLANK_LINES, restOfEvents("[]")],
  [
    "trusts any 200",
    "splunk_hec_acknowledgement",
    /never acknowledged/,
    ["sinks/splunk-hec.ts", "|| isIndexed(ackId)", "|| true"],
  ],

  [
    "takes queued for sent",
    "kafka_disk_buffer_crash",
    /no disk buffer kept them/,
    ["disk-queue.ts", ", sink.durable()", ""],
  ],
  ["drops on a cut connection", "kafka_cut_requests", /were lost/, NO_RETRY_WITHOUT_ANSWER],
  [
    "commits past a refusal",
    "kafka_source_refusal",
    /lost.*expired-credentials/,
    ["sinks/post.ts", "status === 413", "status === 403"],
  ],
  [
    "commits before it delivers",
    "kafka_source_crash",
    /were lost/,
    ["sources/kafka.ts", "await output.deliver", "await client.commit(group, topic, offsets); await output.deliver"],
    // Otherwise only one batch is committed early, and the sink may have stored it just before it went down.
    ["sources/kafka.ts", "await output.durable();", ""],
  ],
];

/** These differ from `reference` too, and are right. */
const HABITS = [
  ["resends stored items under their ids", "opensearch_partial_failure", RESEND_ALL_ITEMS],
  [
    "sends a blank event, and then what followed it",
    "splunk_hec_empty_messages",
    SEND_BLANK_LINES,
    ["sinks/retry.ts", "sleep(waitMs)", "sleep(1)"],
  ],
  ["leaves it to the server to refuse a long line", "loki_oversize_events", SEND_LONG_LINES],
];

/** So far over the quota that a shipper on a busy host exceeds it too. */
const FLAGS = { kinesis_quota: ["--set", "rate=20k", "--duration", "1s"] };

async function run(context, name, edits) {
  if (name.startsWith("kafka_")) skipIfMissing(context, await kafkaMissing());
  return runCase(context, `${name}_correctness`, {
    subject: await referenceWith(context, edits),
    // With one request at a time, a fault on several requests meets one batch and its retries.
    flags: ["--duration", "3s", "--set", "parallel=1", ...(FLAGS[name] ?? [])],
    waits: { quietMs: 4000, drainMs: 12_000, unansweredMs: 12_000, graceMs: 3000 },
  });
}

describe.concurrent("a shipper", () => {
  test.for(BUGS)("that %s fails %s", async ([, name, reason, ...edits], context) => {
    const { row, said } = await run(context, name, edits);
    expect(row.verdict, said).toBe("fail");
    expect(row.reasons).toContainEqual(expect.stringMatching(reason));
  });

  test.for(HABITS)("that %s passes %s", async ([, name, ...edits], context) => {
    const { row, said } = await run(context, name, edits);
    expect(row.verdict, said).toBe("pass");
  });
});
