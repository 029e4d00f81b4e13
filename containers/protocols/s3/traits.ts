import { perTerabyte, priceSource } from "../aws/prices.ts";
import { FRACTION } from "../shapes.ts";
import type { Destination, SinkTraits } from "../traits.ts";

const GIB = 2 ** 30;

export const LIMITS = {
  keyBytes: 1024,
  parts: 10_000,
  leastPartBytes: 5 * 2 ** 20,
  writeBytes: 5 * GIB,
  leastChunkBytes: 8192,
};

/** The kind of request that makes an object: PutObject or CompleteMultipartUpload. */
export const MAKES_OBJECT = "object";

const BUCKET = "weir";
const FLUENT_BIT = `{"date":"2026-12-24T20:11:27.${FRACTION}Z","log":"@"}`;

export const destination = {
  title: "S3",
  awsService: "s3",
  hosts: ["s3.us-east-1.amazonaws.com", "s3.amazonaws.com"].flatMap((host) => [host, `${BUCKET}.${host}`]),
  variables: { bucket: BUCKET },
  price: {
    dollarsPerTerabyte: perTerabyte(0.023),
    units: { name: "write requests", dollarsPerMillion: 5 },
    listed: "$0.005 for 1,000 write requests, and $0.023 a GiB for a month's storage",
    source: priceSource("S3 Standard"),
  },
  faults: {
    "error-in-200": {
      description:
        "The next `requests` that would make an object fail. A multipart upload's completion gets a 200 that holds the error, and PutObject a 500.",
      call: MAKES_OBJECT,
    },
    "access-denied": { description: "The next `requests` are denied access. Then the same credentials work again." },
  },
  words: {
    notes: { "error-in-200": "objects that failed to be made", "access-denied": "requests denied access" },
    losses: {
      uploadNeverCompleted: "were in a multipart upload that was never completed",
      uploadAborted: "were in a multipart upload that the subject aborted",
      partLeftOut: "were in a part that was replaced, or left out when its upload was completed",
      objectOverwritten: "were stored, until the subject overwrote their object",
      objectDeleted: "were stored, until the subject deleted their object",
      unreadableObject: "are in an object that cannot be read to its end, as its compression or its JSON is broken",
      "error-in-200":
        "were in an object that S3 failed to make, perhaps with a 200 that held the error, and were not sent again",
    },
  },
} satisfies Destination;

export const sinks = {
  s3: {
    family: { id: "s3", title: "S3", priority: 7, position: 10 },
    transport: "requests",
    storesTime: false,
    takesEnvelopes: true,
    canRoute: false,
    namesAt: [/^\w+ (?:(\S+?)\.s3[.-][^/]*\/|[^/]*\/([^/?\s]+))/, /^\w+ [^/]*(\/[^?\s]*)/],
    needsOneWorker: true,
    destination,
    calibration: [
      { shape: { envelope: FLUENT_BIT, batchEvents: 3000 }, baseline: "json-parse" },
      {
        form: "Fluent Bit, gzip",
        shape: { envelope: FLUENT_BIT, batchEvents: 3000, gzip: true },
        baseline: "json-parse",
      },
    ],
  },
} satisfies Record<string, SinkTraits>;
