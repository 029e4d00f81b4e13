import { DESTINATIONS, type Destination, type DestinationStepName } from "../../containers/protocols/registry.ts";
import { poll } from "./poll.ts";
import type { Outcome, StepDeclaration } from "./step.ts";

/** A destination's own step, which acts on each of its outputs in turn. */
function declarationOf(destination: Destination, { description, run }: Destination["steps"][string]): StepDeclaration {
  return {
    description,
    reads: ["delay", "output"],
    needs: { what: `a ${destination.title} sink`, isMet: (_, sink) => sink.destination === destination },
    async run(context, settings) {
      const outcomes: Outcome[] = [];
      for (const output of settings.output ? [settings.output] : context.outputNames) {
        const ofOutput = {
          ask: (request: unknown) => context.receiver.call("askSink", { output, request }),
          notes: async () => (await context.report()).notes,
          poll: poll.bind(undefined, context),
          patienceMs: context.patienceMs,
        };
        outcomes.push(await run(ofOutput, settings));
      }
      const evidence = outcomes.map((outcome) => outcome.evidence).join("; ");
      return { confirmed: outcomes.every(({ confirmed }) => confirmed), evidence };
    },
  };
}

export const DESTINATION_STEPS = Object.fromEntries(
  DESTINATIONS.flatMap((destination) =>
    Object.entries(destination.steps).map(([name, step]) => [name, declarationOf(destination, step)]),
  ),
) as Record<DestinationStepName, StepDeclaration>;
