import { AWS_DOMAIN, REGION } from "../../containers/protocols/aws/partitions.ts";
import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Trial } from "../plan/trial.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import { render } from "./render.ts";
import { addressOf, PLACEHOLDERS } from "./wiring.ts";

/** Whether the subject connects to AWS's real host name, which is safe only where that name resolves to the mock. */
export function needsAwsHost(trial: Trial): boolean {
  const { config, launch } = render(trial, PLACEHOLDERS);
  const text = `${config}\n${JSON.stringify(launch)}`.toLowerCase();
  // An output that is given no address finds the real service from its region.
  const findsService = trial.pipeline.outputs.some(({ name, sink }) => {
    const { destination, family } = sinkTraits(sink);
    const { host, port } = addressOf(PLACEHOLDERS, "sink", name);
    const namesMock = text.includes(`${port}`) || (trial.pipeline.outputs.length === 1 && text.includes(host));
    return (
      destination?.hosts.length &&
      !namesMock &&
      (trial.variant !== DEFAULT_VARIANT || REGION.test(text) || text.includes(family.id))
    );
  });
  if (findsService) return true;
  return AWS_DOMAIN.test(text) || trial.subject.awsHostWords.some((word) => text.includes(word.toLowerCase()));
}
