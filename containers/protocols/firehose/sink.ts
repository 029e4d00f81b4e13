import type { SinkContext } from "../../receiver/sink.ts";
import { streamSink } from "../aws/stream-sink.ts";
import { withDefaults } from "../parameters.ts";
import { firehose } from "./service.ts";
import { destination } from "./traits.ts";

export function open(context: SinkContext) {
  const { quotaFactor } = withDefaults(destination.parameters, context.output.settings);
  return streamSink(
    context,
    firehose([destination.variables.stream], quotaFactor, context.output.acceptsAnyName !== undefined),
  );
}
