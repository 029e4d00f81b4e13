import {
  DESTINATIONS,
  type Destination,
  type DestinationStep,
  type DestinationStepName,
  type SpecialFault,
} from "../../containers/protocols/registry.ts";
import { poll } from "./poll.ts";
import { inject } from "./requests.ts";
import type { Need, Outcome, StepDeclaration } from "./step.ts";

const needsOf = (destination: Destination): Need => ({
  what: `${/^[AEIOU]|^S3/.test(destination.title) ? "an" : "a"} ${destination.title} sink`,
  isMet: (_, sink) => sink.destination === destination,
});

function faultStep(destination: Destination, name: string, { description, call }: SpecialFault): StepDeclaration {
  return {
    description,
    reads: ["requests", "for", "share", "overlap", "output"],
    needs: needsOf(destination),
    isForCasesOnly: true,
    run: (context, step) =>
      inject(context, { kind: "special", name }, { ...step, call }, { need: needsOf(destination) }),
  };
}

/** A destination's own step, which acts on each of its outputs in turn. */
function declarationOf(destination: Destination, { description, run }: DestinationStep): StepDeclaration {
  return {
    description,
    reads: ["delay", "output"],
    needs: needsOf(destination),
    async run(context, settings) {
      const outcomes: Outcome[] = [];
      for (const output of settings.output ? [settings.output] : context.outputsFor(needsOf(destination))) {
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
  DESTINATIONS.flatMap((destination) => [
    ...Object.entries(destination.steps ?? {}).map(([name, step]) => [name, declarationOf(destination, step)]),
    ...Object.entries(destination.faults ?? {}).map(([name, fault]) => [name, faultStep(destination, name, fault)]),
  ]),
) as Record<DestinationStepName, StepDeclaration>;
