import type { Trial } from "../plan/trial.ts";
import { checkedPlan } from "./checked-plan.ts";
import type { SweepObserver, SweepRequest } from "./request.ts";
import { missingTrials } from "./sweep.ts";

/** What a sweep would run. */
export async function plannedTrials(request: SweepRequest, observer: SweepObserver) {
  const plan = checkedPlan(request.pairs, request.plan);
  return request.resume ? { ...plan, trials: await missingTrials(request, observer) } : plan;
}

export function summaryOf(trial: Trial) {
  const { subject, variant, params, profile, round, seed, warmupMs, windowMs } = trial;
  return {
    subject: subject.name,
    subjectVersion: subject.version,
    variant,
    case: trial.case.name,
    params,
    profile,
    round,
    seed,
    warmupMs,
    windowMs,
  };
}
