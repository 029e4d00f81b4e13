import { DESTINATION_STEPS } from "./destination.ts";
import { DISK_STEPS } from "./disk.ts";
import { FILE_STEPS } from "./files.ts";
import { LINE_STEPS } from "./lines.ts";
import { NETWORK_STEPS } from "./network.ts";
import { PROXY_STEPS } from "./proxy.ts";
import { RENEWAL_STEPS } from "./renewal.ts";
import { REQUEST_STEPS } from "./requests.ts";
import { SINK_STEPS } from "./sink.ts";
import type { Setup, StepDeclaration } from "./step.ts";
import { SUBJECT_STEPS } from "./subject.ts";

const steps = {
  ...REQUEST_STEPS,
  ...PROXY_STEPS,
  ...SINK_STEPS,
  ...NETWORK_STEPS,
  ...RENEWAL_STEPS,
  ...DESTINATION_STEPS,
  ...SUBJECT_STEPS,
  ...DISK_STEPS,
  ...FILE_STEPS,
  ...LINE_STEPS,
};

export type StepName = keyof typeof steps;

/** Every timeline step, by the name that a case gives in `do`. */
export const STEPS: Record<StepName, StepDeclaration> = steps;
export const STEP_NAMES = Object.keys(steps) as [StepName, ...StepName[]];

export const setupsOf = (timeline: { do: StepName }[] = []): Setup[] => [
  ...new Set(timeline.flatMap((step) => STEPS[step.do].setup ?? [])),
];

/** The features that a case with these steps has to ask for. */
export function featuresOf(timeline: { do: StepName }[]): ("reload" | "tls")[] {
  return [
    ...(timeline.some((step) => STEPS[step.do].reloads) ? (["reload"] as const) : []),
    ...(setupsOf(timeline).includes("tls") ? (["tls"] as const) : []),
  ];
}
