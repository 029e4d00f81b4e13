import { parseSize, within } from "../../common/units.ts";
import { LARGEST_BODY_BYTES } from "../../events/sizes.ts";
import { FRACTION } from "../shapes.ts";
import type { Destination, SinkTraits } from "../traits.ts";

export const LIMITS = { idBytes: 512, fields: 1000, depth: 20 };
export const MAPPING_CONFLICT = "mapping-conflict";

const FLUENT_BIT = `{"@timestamp":"2026-12-24T20:11:27.${FRACTION}Z","log":"@"}`;

export const destination = {
  title: "OpenSearch",
  hosts: [],
  variables: { index: "weir" },
  parameters: {
    maxRequestBytes: {
      description: "The server's `http.max_content_length`. A larger request gets a 413, and templates are not told.",
      default: LARGEST_BODY_BYTES,
      parse: within(parseSize, "4KiB", LARGEST_BODY_BYTES),
    },
  },
  faults: {
    [MAPPING_CONFLICT]: {
      description:
        "One document of each of the next `requests` does not fit the index's mapping, now or when it is sent again. It may be dropped.",
    },
  },
  words: {
    notes: {
      [MAPPING_CONFLICT]: "requests with a document that was made not to fit the mapping",
      idInUse: "documents whose id was in use",
      requestTooLarge: "requests answered 413",
    },
    losses: {
      idInUse: "were refused, as the subject had given their id to another event",
      documentOverwritten: "were stored, until the subject overwrote or deleted their document",
      invalidDocument: "were in documents that are not JSON, or that do not fit the index's mapping",
      otherIndex: "were stored in another index",
      requestTooLarge: "were in a request that got a 413, and were not sent again in smaller ones",
    },
  },
} satisfies Destination;

export const sinks = {
  opensearch: {
    family: { id: "opensearch", title: "OpenSearch", priority: 7, position: 13 },
    transport: "requests",
    storesTime: false,
    canRoute: false,
    namesAt: [/^\w+ \S*\/([^/\s]+)\/_bulk|"_index"\s*:\s*"([^"]*)"/],
    path: "/_bulk",
    answersEachRecord: true,
    needsOneWorker: true,
    destination,
    finalFaults: ["expired-credentials", MAPPING_CONFLICT],
    calibration: [{ shape: { envelope: FLUENT_BIT }, baseline: "json-parse" }],
  },
} satisfies Record<string, SinkTraits>;
