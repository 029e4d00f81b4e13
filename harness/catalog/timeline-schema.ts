import { z } from "zod";
import { parseCount, parseShare, within } from "../../containers/common/units.ts";
import { DESTINATIONS } from "../../containers/protocols/registry.ts";
import { STEP_NAMES, STEPS } from "../steps/index.ts";
import { durationMs, parsed } from "./fields.ts";

const DEFAULTS = { requests: 1, delay: 2000 };

const stepKeys = z.strictObject({
  do: z.enum(STEP_NAMES),
  /** From the end of the step before, or from the start of the window. */
  after: durationMs.default(500),
  /** How many consecutive requests get a fault. */
  requests: parsed(within(parseCount, 1, "1M")).optional(),
  /** How long a `slow` answer or a `stall` lasts, or how long the subject gets to write to disk before a `kill`. */
  delay: durationMs.optional(),
  /** A fault on requests lasts for at least this long, from the first request that meets it. */
  for: durationMs.optional(),
  /** The part of the requests that meet a fault, evenly spaced. */
  share: parsed(within(parseShare, "1%", "100%")).optional(),
  /** From SIGTERM to SIGKILL, in a `restart`. */
  grace: durationMs.optional(),
  /** The call that meets a fault, in place of writes. */
  call: z.enum(DESTINATIONS.flatMap(({ calls = [] }) => calls)).optional(),
  /** The name of the output that the step acts on. By default, it acts on all. */
  output: z.string().optional(),
  /** While the subject is stopped, each file gives way to a new one on the same inode, which is written to for `delay`. */
  meanwhile: z.enum(["replace"]).optional(),
  /** The next step does not wait for this one to end. */
  overlap: z.boolean().optional(),
  /** What a `power-cut` does to the newest bytes. By default it zeroes them. */
  damage: z.enum(["zero", "cut"]).optional(),
  /** The load rests for this long before SIGHUP. A subject that is retrying may read no more, and its input has to be read first. */
  rest: durationMs.optional(),
  /** How many times in a row `sighup` sends its signal. */
  times: parsed(within(parseCount, 1, 10)).optional(),
});

function refuseUnreadKeys({ do: name, after: _always, ...given }: z.output<typeof stepKeys>, context: z.RefinementCtx) {
  const reads: string[] = ["after", ...STEPS[name].reads];
  for (const key of Object.keys(given).filter((each) => !reads.includes(each))) {
    const cure =
      key === "delay" && reads.includes("for") ? 'To make it last for a time, use "for".' : "Remove the key.";
    const message = `"${name}" does not read "${key}". It reads ${reads.join(", ")}. ${cure}`;
    context.addIssue({ code: "custom", path: [key], message });
  }
}

// The defaults come after the check, which has to see what was typed. A case's hash depends on this order of the keys.
const stepSchema = stepKeys
  .superRefine(refuseUnreadKeys)
  .transform(({ do: name, after, ...given }) => ({ do: name, after, ...DEFAULTS, ...given }));

/** The steps that disturb a run, in order. The load goes on until the last is done. */
export const timelineSchema = z
  .array(stepSchema)
  .max(100, "a timeline has at most 100 steps.")
  .superRefine((steps, context) => {
    let down = false;
    steps.forEach((step, index) => {
      const { worksWhileDown, leavesSink } = STEPS[step.do];
      if (leavesSink === "up" ? !down : down && !worksWhileDown) {
        const message = `"${step.do}" needs a sink that is ${down ? "up" : "down"}.`;
        context.addIssue({ code: "custom", path: [index, "do"], message });
      }
      if (leavesSink) down = leavesSink === "down";
    });
    if (down) context.addIssue({ code: "custom", message: 'the sink stays down. End with "sink-up".' });
  });

export type Step = z.output<typeof stepSchema>;

/** A timeline's minimum duration. */
export function timelineMs(steps: Step[] = []): number {
  const lasts = (step: Step) =>
    (STEPS[step.do].lastsForDelay || step.meanwhile ? step.delay : 0) + (step.for ?? 0) + (step.rest ?? 0);
  let [atMs, endMs] = [0, 0];
  for (const step of steps) {
    endMs = Math.max(endMs, atMs + step.after + lasts(step));
    atMs += step.after + (step.overlap ? 0 : lasts(step));
  }
  return endMs;
}
