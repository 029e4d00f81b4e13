import { OTLP_FINAL_FAULTS, OTLP_PATH } from "../otlp/traits.ts";
import { SHAPES } from "../shapes.ts";
import type { CalibrationInput, SinkTraits } from "../traits.ts";
import { DELETE_STREAM, destination } from "./destination.ts";
import { type EndpointName, LIMITS, TIME_LIMITS } from "./limits.ts";

export { destination };

/** PutLogEvents shares its path with the other calls of the API. */
export const PATHS: Record<EndpointName, string> = {
  put: "/",
  ndjson: "/ingest/bulk",
  json: "/ingest/json",
  hlc: "/services/collector/event",
  otlp: OTLP_PATH,
};

const NAMES_AT = ["Group", "Stream"].map(
  (kind) =>
    new RegExp(
      String.raw`^x-aws-log-${kind}: (.*)|^POST \S*[?&]log${kind}=([^&\s]*)|"log${kind}Name(?:Prefix)?"\s*:\s*"([^"]*)"`,
      "im",
    ),
);

const family = { id: "cloudwatch", title: "CloudWatch", priority: 7, position: 1 };

/** PutLogEvents names each error, and so what cures it. The other endpoints give a bare 403 or 404. */
function finalFaultsAt(endpoint: EndpointName): string[] {
  if (endpoint === "put") return [];
  return [...(endpoint === "otlp" ? OTLP_FINAL_FAULTS : ["expired-credentials"]), DELETE_STREAM];
}

function sinkAt(endpoint: EndpointName, ...otherInputs: CalibrationInput[]): SinkTraits & { endpoint: EndpointName } {
  return {
    family,
    transport: "requests",
    storesTime: true,
    billedOverheadBytes: LIMITS.put.overheadBytes,
    canRoute: false,
    path: PATHS[endpoint],
    namesAt: NAMES_AT,
    endpoint,
    endpointTitle: endpoint === "put" ? "PutLogEvents" : `CloudWatch ${endpoint.toUpperCase()}`,
    limits: LIMITS[endpoint],
    destination,
    timeWindow: TIME_LIMITS,
    finalFaults: finalFaultsAt(endpoint),
    calibration: [{ baseline: "json-parse" }, ...otherInputs],
  };
}

export const sinks = {
  "cloudwatch-ndjson": sinkAt("ndjson", ...SHAPES.ndjson),
  "cloudwatch-json": sinkAt("json"),
  "cloudwatch-hlc": sinkAt("hlc"),
  "cloudwatch-put": sinkAt("put", { form: "pretty-printed", baseline: "json-parse" }, ...SHAPES.put),
  "cloudwatch-otlp": sinkAt("otlp", ...SHAPES.otlpEndpoint),
};

/** The endpoint of a CloudWatch sink. Must not be called with any other sink. */
export function endpointOf(sink: string): EndpointName {
  return sinks[sink as keyof typeof sinks].endpoint;
}
