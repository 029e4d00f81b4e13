import type { IncomingMessage } from "node:http";
import { ENTRY_CAP, type Entries } from "../../receiver/entries.ts";
import { decodeJson } from "../../receiver/finder.ts";
import type { RecordRefusal } from "../../receiver/record-refusal.ts";
import { PARTIAL_FAILURE } from "../../receiver/serving/faults.ts";
import { httpSink, type Write } from "../../receiver/serving/http-sink.ts";
import { beyondReceiver } from "../../receiver/serving/refusal.ts";
import type { Answer } from "../../receiver/serving/reply.ts";
import type { SinkContext } from "../../receiver/sink.ts";
import { withDefaults } from "../parameters.ts";
import { answer, FAULT_ANSWERS, jsonAnswer, refusal, refusalAnswer } from "./answers.ts";
import { Channels } from "./channels.ts";
import { splitEvents, splitRaw } from "./split.ts";
import { destination, INDEXES, LIMITS, NOT_INDEXED, REAL_BODY_BYTES } from "./traits.ts";

const PATH = /^\/services\/collector(?:\/(event|raw|ack|health))?(?:\/1\.0)?\/?$/;
const GUID = /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i;

function addressOf({ url = "" }: IncomingMessage) {
  const [path = ""] = url.split("?", 1);
  const match = PATH.exec(path);
  return { endpoint: match ? (match[1] ?? "event") : undefined, query: new URLSearchParams(url.slice(path.length)) };
}

function authenticate({ headers: { authorization } }: IncomingMessage, takesAnyToken: boolean): void {
  if (authorization === undefined) throw refusal("noCredentials");
  const [, scheme, given = ""] = /^(Splunk|Basic) +(\S+)$/i.exec(authorization) ?? [];
  if (!scheme) throw refusal("badAuthorization");
  const token = /basic/i.test(scheme)
    ? Buffer.from(given, "base64")
        .toString()
        .replace(/^[^:]*:/, "")
    : given;
  if (!takesAnyToken && token !== destination.variables.token) throw refusal("badToken");
}

function channelOf(request: IncomingMessage, isRequired: boolean): string | undefined {
  const channel = request.headers["x-splunk-request-channel"] ?? addressOf(request).query.get("channel") ?? undefined;
  if (channel === undefined && isRequired) throw refusal("noChannel");
  if (channel !== undefined && !GUID.test(`${channel}`)) throw refusal("badChannel");
  return channel as string | undefined;
}

function refuseFrom(entries: Entries, first: number, why: RecordRefusal): void {
  for (let i = first; i < entries.count; i++) entries.refuse(i, why);
}

export function open(context: SinkContext) {
  const { indexerAcks } = withDefaults(destination.parameters, context.output.settings);
  const takesAnyName = context.output.acceptsAnyName !== undefined;
  const channels = new Channels();

  function poll(request: IncomingMessage, body: Buffer): Answer {
    const channel = channelOf(request, true) as string;
    const { acks: ids } = Object(decodeJson(body.toString()));
    if (!Array.isArray(ids) || !ids.every((id) => Number.isSafeInteger(id) && id >= 0)) throw refusal("badFormat");
    const acks = channels.poll(channel, ids);
    if (!acks) throw refusal("badChannel");
    return jsonAnswer({ acks });
  }

  function split({ request, entries, notes, fault, isRefused }: Write): Answer {
    const { endpoint, query } = addressOf(request);
    const invalid = endpoint === "raw" ? splitRaw(entries) : splitEvents(entries, takesAnyName);
    if (entries.total > ENTRY_CAP) throw beyondReceiver(`it has more than ${ENTRY_CAP} events.`);
    const channel = channelOf(request, indexerAcks === 1);
    if (!takesAnyName && !INDEXES.includes(query.get("index") || "main")) throw refusal("badIndex");
    if (entries.total === 0 && !invalid) throw refusal("emptyBatch");
    const half = entries.count >> 1;
    if (fault?.kind === "partial-failure" && half <= (invalid?.number ?? half)) {
      refuseFrom(entries, half, PARTIAL_FAILURE);
      return answer("busy", { "invalid-event-number": half });
    }
    if (invalid) {
      notes.note("invalidEvent");
      refuseFrom(entries, invalid.number + 1, { rule: "afterInvalidEvent" });
      entries.refuse(invalid.number, { rule: "invalidEvent", mayRetry: false });
      return answer(invalid.answer, { "invalid-event-number": invalid.number });
    }
    const isIndexed = fault?.kind !== "special";
    if (!isIndexed) refuseFrom(entries, 0, { rule: NOT_INDEXED, mayRetry: true });
    return answer("success", channel && !isRefused ? { ackId: channels.add(channel, isIndexed) } : {});
  }

  return httpSink(context, {
    bodyBytes: LIMITS.bodyBytes,
    faultAnswers: FAULT_ANSWERS,
    refuse: (why) => refusalAnswer(why.rule === "requestBytes" ? beyondReceiver(why.message) : why),
    greet(request) {
      const { endpoint } = addressOf(request);
      if (endpoint === "health") return answer("healthy");
      if (!endpoint || request.method !== "POST") throw refusal("unknownPath");
      authenticate(request, takesAnyName);
      const bytes = Number(request.headers["content-length"]);
      if (bytes > LIMITS.bodyBytes && bytes <= REAL_BODY_BYTES)
        throw beyondReceiver(`it has more than ${LIMITS.bodyBytes} bytes.`);
      return endpoint === "ack" ? (body) => poll(request, body) : undefined;
    },
    split,
  });
}
