import type { Case } from "../catalog/case-schema.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { sentence } from "../results/format.ts";
import { choicesOf, whyUnsupported, whyUntried } from "./support.ts";

export interface Coverage {
  case: string;
  subject: string;
  /** A case with several endpoints is supported if any of them is. */
  supported: boolean;
  /** Whether the template has been run for all that is supported. */
  tried: boolean;
  /** Why the case, or some of its endpoints, cannot be done. */
  gap: string | null;
}

export function coverageOf(testCase: Case, subject: Subject): Coverage {
  const choices = choicesOf(testCase, {}, subject).map((choice) => ({
    ...choice,
    reason: whyUnsupported(subject, choice.job, choice.chosenBy),
  }));
  const possible = choices.filter(({ reason }) => reason === null);
  const reasons = [...new Set(choices.flatMap(({ reason }) => reason ?? []))];
  const gaps = reasons.map((reason) => {
    const names = choices
      .filter((choice) => choice.reason === reason)
      .map(({ chosenBy }) => Object.values(chosenBy).join(" with "));
    const scope = names.length === choices.length ? "" : `On ${names.join(", ")}: `;
    return scope + sentence(reason);
  });
  return {
    case: testCase.name,
    subject: subject.name,
    supported: possible.length > 0,
    tried: possible.length > 0 && possible.every(({ job }) => whyUntried(subject, job) === null),
    gap: gaps.join(" ") || null,
  };
}

/** Whether the subject has been run, at which version, and in what form. */
export function triedSummary({ tried }: Subject): string {
  if (!tried) return "written from documentation only";
  return `run at ${tried.version} (${tried.as})${tried.except.length > 0 ? ", in part" : ""}`;
}
