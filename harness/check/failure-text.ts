import { plural } from "../results/format.ts";
import { describeHarm } from "../results/harm.ts";
import type { CheckFailure } from "./answer.ts";
import type { Reruns } from "./confirm.ts";

const MOST_ROUTES = 6;

export function titleOf({ harm, after, allowed, events }: CheckFailure): string {
  const what = harm.length === 0 && events === null ? "expectations not met" : describeHarm(harm);
  return `${what.replace(/^./, (letter) => letter.toUpperCase())}, with ${after}${allowed ? " (allowed)" : ""}`;
}

function describeReruns({ failed, total }: Reruns): string {
  if (total === 0) return "Seen once. No rerun came to a verdict.";
  return `${failed > 0 ? "It came again" : "Seen once. It came again"} in ${failed} of ${plural(total, "rerun")}.`;
}

function describeRoutes(routes: CheckFailure["routes"]): string {
  const named = routes.slice(0, MOST_ROUTES).map(({ input, output }) => `${input} → ${output}`);
  return `On ${named.join(", ")}${routes.length > named.length ? `, and ${routes.length - named.length} more` : ""}.`;
}

function cureLines({ cure, cureTried, cureCost, whyNoCure, acceptWith, allowed }: CheckFailure): string[] {
  if (cureTried) return [`Cure, with which the case passed: ${cure}`, `Its cost: ${cureCost}`];
  return [
    ...(cure ? [`Cure, which was not tried on this config: ${cure}`] : []),
    ...(whyNoCure ? [`No cure. ${whyNoCure}`] : []),
    ...(acceptWith && !allowed ? [`To accept it: ${acceptWith}`] : []),
  ];
}

export function detailsOf(failure: CheckFailure): string[] {
  const { reasons, routes, reruns, alsoAfter, likelyCause } = failure;
  return [
    // A compiler's underlines and margins say nothing here.
    ...reasons.map((reason) => reason.replace(/\n[^\w\n]*$/gm, "")),
    ...(routes.length > 0 ? [describeRoutes(routes)] : []),
    ...(reruns ? [describeReruns(reruns)] : []),
    ...(alsoAfter.length > 0 ? [`The same with: ${alsoAfter.slice(0, 4).join("; ")}.`] : []),
    ...(likelyCause ? [`Likely cause: ${likelyCause}`] : []),
    ...cureLines(failure),
  ];
}
