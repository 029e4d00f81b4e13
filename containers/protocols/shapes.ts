// What real shippers send with Weir's templates, where that differs from a sink's usual input in `harness calibrate`.

import type { Transform } from "../transforms/registry.ts";
import type { CalibrationInput, Shape } from "./traits.ts";

const seen = (form: string, shape: Shape, transform?: Transform): CalibrationInput => ({
  form,
  shape,
  transform,
  baseline: "json-parse",
});
const MESSAGE_FIRST = '{"message":"@","timestamp":"@time"}';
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
