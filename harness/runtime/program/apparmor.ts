import { readText } from "../../../containers/collector/procfs.ts";

/** Such as `rsyslogd (enforce)`. Empty where there is no AppArmor. */
const labelOf = (pid: number) =>
  (readText(`/proc/${pid}/attr/apparmor/current`) ?? readText(`/proc/${pid}/attr/current`) ?? "").trim();

/**
 * Explains the errors to come, if AppArmor has put a process under a profile of its program's own. A confined shipper
 * says only "permission denied", of files that the user can read.
 */
export function confinementWarning(file: string, pid: number): string | undefined {
  const label = labelOf(pid);
  const profile = label.match(/^(.+) \(enforce\)$/)?.[1];
  if (!profile || label === labelOf(process.pid)) return undefined;
  return `AppArmor confines ${file} with the profile "${profile}", so as a process it may be denied its config and its input. If it is, use --runtime docker, or copy the program to a folder of your own and give the copy with --binary.`;
}
