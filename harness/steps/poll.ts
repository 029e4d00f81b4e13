import type { StepContext } from "./step.ts";

const POLL_MS = 100;

/** Asks until the answer is yes. Returns false if `mostMs` pass first, or the subject ends. */
export async function poll(context: StepContext, mostMs: number, isDone: () => Promise<boolean>): Promise<boolean> {
  const deadlineMs = context.nowMs() + mostMs;
  while (!(await isDone())) {
    const leftMs = deadlineMs - context.nowMs();
    if (leftMs <= 0 || (await context.wait(Math.min(POLL_MS, leftMs)))) return false;
  }
  return true;
}
