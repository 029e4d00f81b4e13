// The part of a user's pipeline that one trial runs.
import type { ServiceSpec } from "../../containers/receiver/control.ts";
import { UsageError } from "../errors.ts";
import type { Input, Output, Pipeline } from "../plan/pipeline.ts";
import { isFeasible, needsDurability } from "./planner.ts";
import type { Schedule } from "./schedule.ts";
import { checkedRoutes, type UserConfig, wayOf } from "./target.ts";

/** The caller has seen to it that there is an input, and an output. */
export function pipelineWith(
  inputs: Input[],
  outputs: Output[],
  rest: Omit<Pipeline, "inputs" | "outputs" | "transform">,
): Pipeline {
  return { inputs, outputs, transform: null, ...rest } as Pipeline;
}

/** Only the inputs that the schedule can be tried on get events. `hasSample` is false if it has events of its own. */
export function pipelineFor(userConfig: UserConfig, schedule: Schedule, hasSample: boolean): Pipeline {
  const all = checkedRoutes(userConfig);
  const unknown = schedule.timeline.find(
    (step) => step.output && !all.some(({ output }) => output.name === step.output),
  );
  if (unknown) throw new UsageError(`the config has no output "${unknown.output}" that events reach.`);
  const feasible = all.filter(({ input, output }) => isFeasible(wayOf(input, output), schedule));
  const durable = feasible.filter(({ input }) => input.isDurable);
  const chosen = needsDurability(schedule.timeline) && durable.length > 0 ? durable : feasible;
  const inputs = [...new Set(chosen.map(({ input }) => input))];
  if (inputs.length === 0) throw new UsageError("no route of the config can take the case's events and steps.");
  const standIns = userConfig.outputs.filter(({ isStandIn }) => isStandIn);
  const discards = standIns.map(({ listener }): ServiceSpec => ({ kind: "discard", ...listener }));
  return pipelineWith(
    inputs.map((input) => ({ ...input, lanes: Math.min(input.lanes, schedule.lanes) })),
    userConfig.outputs.filter((output) => !standIns.includes(output)),
    {
      routes: all
        .filter(({ input }) => inputs.includes(input))
        .map(({ route }) => ({ ...route, lines: hasSample ? route.lines : undefined })),
      services: [...userConfig.layout.services, ...discards],
      outputsStandAlone: true,
    },
  );
}
