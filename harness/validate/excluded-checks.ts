import { IN_DAMAGED_BYTES } from "../../containers/common/counts.ts";
import { makePayload } from "../../containers/events/payload.ts";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import { transformTraits } from "../../containers/transforms/registry.ts";
import { UsageError } from "../errors.ts";
import { payloadOf } from "../plan/payload.ts";
import { replan } from "../plan/replan.ts";
import type { Trial } from "../plan/trial.ts";
import type { Row, Run } from "../results/schema.ts";
import { isCurrent, type NamedRow } from "./catalog-checks.ts";
import { attempt, type Check, fault, type Problem, warning } from "./finding.ts";

/** The most of a run's lines that the generator leaves out of the ledger, as undeliverable or to be filtered out. */
type MixLimit = (lines: number) => number;

/** Each lane repeats the mix from its start, and may stop just after the mix's densest stretch of excluded lines. */
function limitOf(trial: Trial): MixLimit {
  // A sample gives the events their text, and does not change which are excluded.
  const { schedule, forms } = makePayload(payloadOf({ ...trial, sample: undefined }, Date.now()));
  const isExcluded = Array.from(schedule, (form) => forms[form]?.role !== "event");
  const share = isExcluded.filter(Boolean).length / isExcluded.length;
  let [count, mostAhead] = [0, 0];
  for (const [index, excluded] of isExcluded.entries()) {
    count += Number(excluded);
    mostAhead = Math.max(mostAhead, count - share * (index + 1));
  }
  return (lines) => Math.round(share * lines + mostAhead * trial.load.lanes);
}

/** Null if the catalog cannot tell what the row's mix was. */
function mixLimitOf({ row, testCase, subject }: NamedRow): MixLimit | null {
  if (!isCurrent(row, testCase)) return null;
  if (!testCase.events && !row.job.transform) return () => 0;
  const limit = subject && attempt(() => limitOf(replan(row, { case: testCase, subject }).trial));
  return !limit || limit instanceof UsageError ? null : limit;
}

function* notesArePossible({ notes, timeline }: Run, { source, sink, transform }: Row["job"]): Iterable<Problem> {
  // A source or a sink that a later release adds has no traits here.
  const [from, to] = [sourceTraits(source), sinkTraits(sink)];
  if (notes.kernelDropped && from && from.transport !== "datagrams") {
    yield fault(`notes.kernelDropped is ${notes.kernelDropped}, but the source ${source} sends no datagrams.`);
  }
  if (notes.notRetried && to && !to.finalFaults?.some((name) => notes[name])) {
    yield fault(`notes.notRetried is ${notes.notRetried}, but no answer of ${sink} that forbids a retry is noted.`);
  }
  if (notes[IN_DAMAGED_BYTES] && !timeline.some(({ step, confirmed }) => step === "power-cut" && confirmed)) {
    yield fault(`notes.${IN_DAMAGED_BYTES} is ${notes[IN_DAMAGED_BYTES]}, but the run had no power cut.`);
  }
  if (
    notes.filtered &&
    !transformTraits(transform)
      .variants?.(0)
      .some(({ filtered }) => filtered)
  ) {
    yield fault(`notes.filtered is ${notes.filtered}, but the case filters nothing out.`);
  }
}

function* countHasCauses({ events, notes }: Run, mixLimit: () => MixLimit | null): Iterable<Problem> {
  if (!events) return;
  const { sent, excluded } = events;
  const { kernelDropped = 0, notRetried = 0, filtered = 0, [IN_DAMAGED_BYTES]: damaged = 0 } = notes;
  const dropped = kernelDropped + notRetried + damaged;
  const noted = dropped + filtered;
  if (noted > excluded) yield fault(`events.excluded is ${excluded}, but its notes count ${noted}.`);
  const ofMix = excluded - dropped;
  if (ofMix <= 0) return;
  const most = mixLimit()?.(sent + excluded);
  if (most === undefined) {
    yield warning(`${ofMix} excluded events cannot be checked without the case and the subject as they were run.`);
  } else if (ofMix > most) {
    yield fault(
      `events.excluded is ${excluded}, but the notes and the case's events explain at most ${most + dropped}. ` +
        "A missing event with no recorded cause is lost. Run the row again.",
    );
  }
}

function* excludedHaveCauses(named: NamedRow): Iterable<Problem> {
  for (const [index, run] of named.row.runs.entries()) {
    const problems = [...notesArePossible(run, named.row.job), ...countHasCauses(run, () => mixLimitOf(named))];
    for (const { level, message } of problems) yield { level, message: `runs[${index}]: ${message}` };
  }
}

/** An excluded event is left out of the verdict, so each needs a cause that the run or its case records. */
export const EXCLUDED_CHECKS: Check<NamedRow>[] = [excludedHaveCauses];
