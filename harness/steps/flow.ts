// What several steps do around their fault.
import { poll } from "./poll.ts";
import type { StepContext } from "./step.ts";

/** Time for the end of a connection to reach the subject before it has anything more to write. */
export const NOTICE_MS = 200;

export const inSeconds = (ms: number) => `${Number((ms / 1000).toFixed(1))} s`;

/** Does the work while the load is paused, and nothing is in flight. */
export async function atRest<T>(context: StepContext, work: () => Promise<T>): Promise<T> {
  await context.pause();
  await context.drain();
  const result = await work();
  await context.wait(NOTICE_MS);
  await context.resume();
  return result;
}

/** Waits until each lane has had an event stored that is sent from now on. Says how long that took, or undefined. */
export async function flowsAgain(context: StepContext, mostMs: number): Promise<number | undefined> {
  const startMs = context.nowMs();
  const { lanes } = await context.generator.call("sent");
  const hasFlowed = async () => lanes.every(({ written }, lane) => (context.progress.frontiers[lane] ?? 0) > written);
  return (await poll(context, mostMs, hasFlowed)) ? context.nowMs() - startMs : undefined;
}
