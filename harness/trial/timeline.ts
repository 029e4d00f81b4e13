import type { Step } from "../catalog/timeline-schema.ts";
import type { Trial } from "../plan/trial.ts";
import type { Run } from "../results/schema.ts";
import { STEPS } from "../steps/index.ts";
import { ENDED, type Outcome, type StepContext, SubjectFailure } from "../steps/step.ts";
import type { RunningTrial } from "./running-trial.ts";
import { stepContext } from "./step-context.ts";

async function take(context: StepContext, step: Step, hasEnded: boolean): Promise<Outcome> {
  if (hasEnded) return ENDED;
  try {
    return await STEPS[step.do].run(context, step);
  } catch (error) {
    if (!(error instanceof SubjectFailure)) throw error;
    return { confirmed: false, evidence: "the subject did not do its part", failure: error.message };
  }
}

/** Runs the steps in order from `startMs`, until one is not confirmed or the subject exits. */
export async function runTimeline(
  trial: Trial,
  running: RunningTrial,
  steps: Step[],
  startMs: number,
): Promise<Run["timeline"]> {
  const context = stepContext(trial, running);
  const record: Promise<Run["timeline"][number]>[] = [];
  await context.wait(startMs - context.nowMs());
  for (const step of steps) {
    const atSeconds = Number((Math.max(0, context.nowMs() - startMs + step.after) / 1000).toFixed(2));
    const taken = take(context, step, await context.wait(step.after)).then((outcome) => ({
      step: step.do,
      atSeconds,
      ...outcome,
    }));
    record.push(taken);
    // The error of a step that overlaps is thrown below.
    if (step.overlap) taken.catch(() => {});
    else if (!(await taken).confirmed) break;
  }
  return Promise.all(record);
}
