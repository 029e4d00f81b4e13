import { checkLicense, whyUnlicensed } from "../catalog/license.ts";
import type { Axes } from "../catalog/parameters.ts";
import { UsageError } from "../errors.ts";
import { isSupported, type Pair } from "../plan/plan.ts";
import type { SelectionFlags } from "./selection.ts";

/** When a broad selection has more unsupported pairs than this, they are counted instead of listed. */
const MAX_UNSUPPORTED_LISTED = 10;

/**
 * The pairs that may run. An unaccepted licence is an error for a named subject; `--all-subjects` skips it with a note.
 */
export function runnablePairs(selected: Pair[], flags: SelectionFlags & { acceptLicense?: boolean }, settings?: Axes) {
  if (!flags.allSubjects) for (const { subject } of selected) checkLicense(subject, flags.acceptLicense);
  const refusalOf = ({ subject }: Pair) => whyUnlicensed(subject, flags.acceptLicense);
  const notes = [...new Set(selected.flatMap((pair) => refusalOf(pair) ?? []))].map((why) => `Skipped: ${why}`);
  const pairs = selected.filter((pair) => refusalOf(pair) === null);
  if (pairs.length === 0) throw new UsageError(["nothing can run.", ...notes].join("\n  "));

  const supported = pairs.filter((pair) => isSupported(pair, settings));
  const gaps = pairs.length - supported.length;
  const isWide = flags.allSubjects || !flags.case;
  if (!isWide || supported.length === 0 || gaps <= MAX_UNSUPPORTED_LISTED) return { pairs, notes };
  const count = `Skipped: ${gaps} pairs whose subject does not support the case. "harness list coverage" says why.`;
  return { pairs: supported, notes: [...notes, count] };
}
