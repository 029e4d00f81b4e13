import type { IncomingMessage, RequestListener } from "node:http";
import type { Fault } from "../../../receiver/serving/faults.ts";
import { type MockContext, serveDialect } from "../../../receiver/serving/http-sink.ts";
import type { Refusal } from "../../../receiver/serving/refusal.ts";
import { firehose } from "../../firehose/service.ts";
import { destination as firehoseDestination } from "../../firehose/traits.ts";
import { kinesis } from "../../kinesis/service.ts";
import { destination as kinesisDestination } from "../../kinesis/traits.ts";
import { withDefaults } from "../../parameters.ts";
import { Buckets } from "../../s3/buckets.ts";
import { createS3 } from "../../s3/mock.ts";
import { MAKES_OBJECT } from "../../s3/traits.ts";
import { type Keys, verifyHeaders, verifySignature } from "../sigv4.ts";
import { type StreamService, streamDialect } from "../streams.ts";
import type { Flags } from "./flags.ts";
import { Kept } from "./kept.ts";
import { memoryCapOf } from "./memory-cap.ts";
import { formatSize } from "./output.ts";
import { ONLY } from "./steps.ts";
import type { Tally } from "./tally.ts";
import type { StoredObject, StoredRecord } from "./types.ts";

interface Shared extends Pick<MockContext, "entries"> {
  tally: Tally;
  keys: Keys | undefined;
  say(text: string): void;
  /** For a write, or for a request of this kind alone. */
  nextFault(kind?: string): Fault | undefined;
}

const S3_SCOPE = /\/s3\/aws4_request/;

/** Firehose, Kinesis and S3, beside CloudWatch Logs. */
export function otherServices(flags: Flags, { entries, tally, keys, say, nextFault }: Shared) {
  const buckets = new Buckets();
  if (flags.bucket !== undefined) buckets.create(flags.bucket);
  let hasDropped = false;
  const kept = new Kept(memoryCapOf(flags), (path) => {
    if (path !== undefined) buckets.objects.delete(path);
    if (!hasDropped)
      say(
        `the kept records and objects have reached ${formatSize(memoryCapOf(flags))}, so the oldest now go. --memory-cap raises that.`,
      );
    hasDropped = true;
  });
  const contextFor = (name: string) => ({
    entries,
    observer: tally,
    serviceTimeMs: flags.serviceTime,
    onRefusal: (refusal: Refusal) => tally.refused(name, refusal),
  });

  function serveStreams(service: StreamService): [string, RequestListener] {
    const dialect = streamDialect(service, (_write, put, judged) => {
      for (const [index, refusal] of judged?.refusals.entries() ?? []) {
        if (refusal || !judged) continue;
        const { name } = service as { name: StoredRecord["service"] };
        kept.addRecord({
          service: name,
          stream: judged.stream,
          partitionKey: put.key(index),
          data: Buffer.from(put.records.data(index)),
        });
        tally.report.records++;
      }
    });
    const context = {
      ...contextFor(service.name),
      nextFault: () => nextFault(ONLY.streams) ?? nextFault(),
      verifySignature: keys && ((request: IncomingMessage, chunks: Buffer[]) => verifySignature(keys, request, chunks)),
    };
    return [service.targetPrefix, serveDialect(context, dialect)];
  }

  const names = flags.stream === undefined ? [] : [flags.stream];
  const streams = [
    firehose(names, withDefaults(firehoseDestination.parameters).quotaFactor),
    kinesis(names, withDefaults(kinesisDestination.parameters)),
  ].map(serveStreams);
  const contents = kept.contents();
  const s3 = createS3({
    ...contextFor("s3"),
    buckets,
    contents,
    nextFault: (kind) => (kind === MAKES_OBJECT ? nextFault(kind) : (nextFault(ONLY.s3) ?? nextFault())),
    verifyHeaders: keys && ((request, hash) => verifyHeaders(keys, request, hash)),
    onStored: () => tally.report.objects++,
  });

  return {
    /** Undefined for a request to none of them. */
    listenerFor({ headers }: IncomingMessage): RequestListener | undefined {
      if (S3_SCOPE.test(headers.authorization ?? "")) return s3;
      return streams.find(([prefix]) => `${headers["x-amz-target"]}`.startsWith(prefix))?.[1];
    },
    records: () => kept.records(),
    objects: () =>
      kept.objects().map(([path, data]): StoredObject => {
        const slash = path.indexOf("/");
        return { bucket: path.slice(0, slash), key: path.slice(slash + 1), data };
      }),
  };
}
