import type { SinkContext } from "../../receiver/sink.ts";
import { streamSink } from "../aws/stream-sink.ts";
import { withDefaults } from "../parameters.ts";
import { kinesis } from "./service.ts";
import { destination } from "./traits.ts";

export function open(context: SinkContext) {
  const settings = withDefaults(destination.parameters, context.output.settings);
  return streamSink(
    context,
    kinesis([destination.variables.stream], settings, context.output.acceptsAnyName !== undefined),
  );
}
