import { plural } from "../results/format.ts";
import { describeHarm } from "../results/harm.ts";
import type { CheckFailure } from "./answer.ts";
import type { Reruns } from "./confirm.ts";

export function titleOf({ harm, after }: CheckFailure): string {
  return `${describeHarm(harm).replace(/^./, (letter) => letter.toUpperCase())}, with ${after}`;
}

function describeReruns({ failed, total }: Reruns): string {
  if (total === 0) return "Seen once. No rerun came to a verdict.";
  return `${failed > 0 ? "It came again" : "Seen once. It came again"} in ${failed} of ${plural(total, "rerun")}.`;
}

export function detailsOf({ reasons, reruns, alsoAfter, likelyCause, cure }: CheckFailure): string[] {
  return [
    // A compiler's underlines and margins say nothing here.
    ...reasons.map((reason) => reason.replace(/\n[^\w\n]*$/gm, "")),
    ...(reruns ? [describeReruns(reruns)] : []),
    ...(alsoAfter.length > 0 ? [`The same with: ${alsoAfter.slice(0, 4).join("; ")}.`] : []),
    ...(likelyCause ? [`Likely cause: ${likelyCause}`] : []),
    ...(cure ? [`Cure: ${cure}`] : []),
  ];
}
