import { AWS_DOMAIN, REGION } from "../../containers/protocols/aws/partitions.ts";
import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Trial } from "../plan/trial.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import { render } from "./render.ts";
import { PLACEHOLDERS } from "./wiring.ts";

export const AWS_HOST = "logs.us-east-1.amazonaws.com";

/** Whether the subject connects to AWS's real host name, which is safe only where that name resolves to the mock. */
export function needsAwsHost(trial: Trial): boolean {
  const { config, launch } = render(trial, PLACEHOLDERS);
  const text = `${config}\n${JSON.stringify(launch)}`.toLowerCase();
  // A CloudWatch output that is given no endpoint finds AWS's from its region.
  const namesMock = Object.values(PLACEHOLDERS.sink).some((placeholder) => text.includes(`${placeholder}`));
  const mayBeAws =
    trial.variant !== DEFAULT_VARIANT || REGION.test(text) || text.includes(sinkTraits(trial.job.sink).family.id);
  if (sinkTraits(trial.job.sink).endpoint && !namesMock && mayBeAws) return true;
  return AWS_DOMAIN.test(text) || trial.subject.awsHostWords.some((word) => text.includes(word.toLowerCase()));
}
