import { RunError } from "../errors.ts";
import { writesFiles } from "../plan/pipeline.ts";
import type { Trial } from "../plan/trial.ts";
import type { Run } from "../results/schema.ts";
import type { RunningTrial } from "./running-trial.ts";

/**
 * A full disk is not the subject's fault. Throws if it may have caused a failure, or slowed a job that writes to disk.
 */
export async function checkDisk(
  { job, pipeline }: Trial,
  { verdict }: Run,
  running: RunningTrial,
  inContainers: boolean,
): Promise<void> {
  const writes = writesFiles(pipeline) || job.features.includes("disk-buffer");
  if ((verdict === "pass" && !writes) || !(await running.generator.call("diskWasFull"))) return;
  const cure = inContainers ? "Make room for Docker's volumes" : "Make room, or set TMPDIR to a larger disk";
  throw new RunError(`The disk that holds the trial's files became full. ${cure}.`);
}
