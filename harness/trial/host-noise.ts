import type { Run } from "../results/schema.ts";
import type { Snapshot } from "./measure.ts";

/** Other CPU activity between two snapshots, as shares of the total CPU time of the subject's host. */
export function hostNoise(
  from: Snapshot | undefined,
  to: Snapshot | undefined,
  twoHosts = false,
  writesFiles = false,
): Run["host"] {
  const ownSeconds = ({ subject, generator, receiver, server }: Snapshot) =>
    (subject?.cpuSeconds ?? 0) +
    (twoHosts && !writesFiles ? 0 : generator.cpuSeconds) +
    (twoHosts ? 0 : receiver.cpuSeconds + (server?.cpuSeconds ?? 0));
  const [before, after] = [from?.subject?.host, to?.subject?.host];
  if (!from || !to || !before || !after || after.totalSeconds <= before.totalSeconds) return null;
  const share = (seconds: number) =>
    Number((Math.max(0, seconds) / (after.totalSeconds - before.totalSeconds)).toFixed(3));
  return {
    stealShare: share(after.stealSeconds - before.stealSeconds),
    otherLoadShare: share(after.busySeconds - before.busySeconds - (ownSeconds(to) - ownSeconds(from))),
  };
}
