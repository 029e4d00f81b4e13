// What real shippers send with Weir's templates, where that differs from a sink's usual input in `harness calibrate`.

import type { Transform } from "../transforms/registry.ts";
import type { CalibrationInput, Shape } from "./traits.ts";

const seen = (form: string, shape: Shape, transform?: Transform): CalibrationInput => ({
  form,
  shape,
  transform,
  baseline: "json-parse",
});
/** In an envelope: nanoseconds, which differ from one event to the next. */
export const FRACTION = "#########";
export const FLUENT_BIT_LINE = '{"log":"@"}';
const MESSAGE_FIRST = '{"message":"@","timestamp":"@time"}';
/** A line of a container as Fluent Bit's `kubernetes` filter leaves it. */
const IN_KUBERNETES = JSON.stringify({
  time: `2026-12-24T20:11:27.${FRACTION}Z`,
  stream: "stdout",
  _p: "F",
  log: "@",
  kubernetes: {
    pod_name: "checkout-7d9f8b6c5d-x2k4p",
    namespace_name: "shop",
    pod_id: "0b6f1c3e-52a7-4d0e-9c41-8f27a6d3e915",
    host: "ip-10-0-1-23.ec2.internal",
    container_name: "checkout",
    docker_id: "5f2c9a7e1b3d4086c8e0a2b4d6f81739e5c7a9b1d3f50624e8a0c2b4d6f81a3c",
    container_image: "registry.example/shop/checkout:1.42.0",
  },
});
const inMessage = (message: string) => `{"timestamp":"@time","message":${JSON.stringify(message)}}`;
const WITH_TRACES = [{ count: 20 }, { count: 1, trace: "java" as const }];

export const SHAPES = {
  lines: [
    seen("Fluent Bit and Tenzir, set-field", { envelope: '{"log":"@","@fields"}' }, "set-field"),
    seen(
      "Telegraf, set-field",
      { envelope: '{"fields":{"@fields","value":"@"},"name":"socket_listener","tags":{},"timestamp":1798109387}' },
      "set-field",
    ),
  ],
  http: [
    seen("vlagent, before zstd", {
      envelope:
        '{"_time":"2026-12-24T20:11:27.154156451Z","_msg":"@",' +
        '"file":"/tmp/weir-run-0123abcd/trial-1/input/input-3.log","hostname":"weir-0123abcd-subject"}',
    }),
  ],
  put: [
    seen("Collector and Telegraf", { envelope: MESSAGE_FIRST }),
    seen("Tenzir", { envelope: '{\n\t\t\t"timestamp":\t"@time",\n\t\t\t"message":\t"@"\n\t\t}' }),
    seen("Fluent Bit, 100 containers", { batchEvents: 100 }),
    seen("Fluent Bit, Kubernetes envelope", { envelope: inMessage(IN_KUBERNETES) }),
    seen("the same with Unicode escapes", { envelope: inMessage(IN_KUBERNETES).replaceAll('\\"', "\\u0022") }),
    { ...seen("containers that log JSON", { envelope: MESSAGE_FIRST }), mix: [{ count: 1, json: true }] },
    { ...seen("containers that log traces", { envelope: MESSAGE_FIRST }), mix: WITH_TRACES },
  ],
  ndjson: [seen("Vector", { envelope: MESSAGE_FIRST })],
  otlp: [
    seen("Collector, add-attribute", { isReversed: true, hasAttributes: true }, "add-attribute"),
    seen("Collector, set-field", { isReversed: true, hasAttributes: true }, "set-field"),
    seen("Collector, regex-mask", { isReversed: true }, "regex-mask"),
    seen("Collector, gzip", { isReversed: true, gzip: true }),
  ],
  otlpEndpoint: [
    seen("Collector", { isReversed: true }),
    seen("Vector, JSON", { envelope: '{"body":{"stringValue":"@"},"timeUnixNano":"@nanos"}' }),
  ],
};
