import { DESTINATION_STEPS } from "./destination.ts";
import { FILE_STEPS } from "./files.ts";
import { REQUEST_STEPS } from "./requests.ts";
import { SINK_STEPS } from "./sink.ts";
import type { StepDeclaration } from "./step.ts";
import { SUBJECT_STEPS } from "./subject.ts";

const steps = { ...REQUEST_STEPS, ...SINK_STEPS, ...DESTINATION_STEPS, ...SUBJECT_STEPS, ...FILE_STEPS };

export type StepName = keyof typeof steps;

/** Every timeline step, by the name that a case gives in `do`. */
export const STEPS: Record<StepName, StepDeclaration> = steps;
export const STEP_NAMES = Object.keys(steps) as [StepName, ...StepName[]];
