// Settles which cures a report offers, once the search is over.

import { BACKLOGS, COSTS_NOTHING, STOPS } from "../../formats/cures.ts";
import type { Cure } from "../../formats/setting.ts";
import type { CheckFailure } from "../answer.ts";
import type { Failure } from "../failures.ts";
import type { OutFolder } from "../out-folder.ts";
import { contains, describeSchedule, type Schedule, triggersOf } from "../schedule.ts";
import type { Curer, Outcome } from "./curer.ts";
import { writePatch } from "./patch.ts";

export type Advice = Pick<CheckFailure, "cure" | "cureCost" | "cureTried" | "whyNoCure"> & {
  /** The last part of each key that the cure sets. */
  keys: string[];
};

export interface Prescription {
  advice: Map<Failure, Advice>;
  patch: string | null;
  notes: string[];
}

const distinct = (texts: string[]) => [...new Set(texts)].join(" ");
const describe = (cures: Cure[]) => distinct(cures.map(({ text }) => text));

function adviceOf(outcomes: Outcome[], isCured: boolean, stateFolder: string | undefined, schedule: Schedule): Advice {
  const cures = outcomes.flatMap((outcome) => outcome.cures);
  const candidates = outcomes.flatMap((outcome) => outcome.candidates);
  if (!isCured) {
    const tried =
      candidates.length > 0
        ? `It still failed with this: ${describe(candidates)}`
        : "Weir knows no setting that helps.";
    const needsState = triggersOf(schedule).some((name) => [...STOPS, ...BACKLOGS].includes(name));
    const volume =
      stateFolder || !needsState ? "" : " The pod has no writable volume, so no cure that keeps state was tried.";
    return { cure: null, cureCost: null, cureTried: false, whyNoCure: tried + volume, keys: [] };
  }
  const costs = cures.map(({ cost }) => cost);
  const real = costs.filter((cost) => cost !== COSTS_NOTHING);
  const usesFolder = stateFolder && JSON.stringify(cures).includes(stateFolder);
  return {
    cure: describe(cures) || "That of another failure here.",
    cureCost: distinct([
      ...(real.length > 0 ? real : [COSTS_NOTHING]),
      ...(usesFolder ? [`The folder ${stateFolder} has to exist, and to outlive the shipper.`] : []),
    ]),
    cureTried: true,
    whyNoCure: null,
    keys: cures.flatMap(({ settings }) => settings.map(({ path }) => path.join(".").replace(/.*\./, ""))),
  };
}

/** A failure that never came again gets no cure, as a pass would prove nothing. */
export async function prescribe(curer: Curer, failures: Failure[], out: OutFolder): Promise<Prescription> {
  const { target } = curer;
  const holds = (failure: Failure, schedule: Schedule) =>
    [failure.schedule, ...failure.others].some((each) => contains(schedule, each));
  const repeated = failures.filter(({ reruns }) => reruns.failed > 0);
  const { changed, passing, failing, outcomes } = await curer.settle(repeated.map(({ schedule }) => schedule));
  // The same steps may pass at one rate, and still fail at another.
  const isCured = (schedule: Schedule) =>
    passing.has(schedule) && !failing.some((other) => describeSchedule(other) === describeSchedule(schedule));
  const advice = new Map(
    repeated
      .filter(({ schedule }) => passing.has(schedule) || failing.includes(schedule))
      .map((failure) => {
        const own = [...outcomes].flatMap(([schedule, outcome]) => (holds(failure, schedule) ? outcome : []));
        return [failure, adviceOf(own, isCured(failure.schedule), curer.stateFolder, failure.schedule)];
      }),
  );
  const cured = repeated.filter(({ schedule }) => passing.has(schedule));
  if (cured.length === 0) return { advice, patch: null, notes: [] };
  const { patch, apply } = writePatch(target, changed, out);
  const left = failing.filter((schedule) => cured.some((failure) => holds(failure, schedule)));
  const notes = [
    ...(left.length > 0
      ? [`Even with the patch, it did not pass: ${[...new Set(left.map(describeSchedule))].join("; ")}.`]
      : []),
    ...(patch ? [`One patch has all cures that were tried. ${apply}`] : []),
  ];
  return { advice, patch, notes };
}
