import { sourceTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { UsageError } from "../errors.ts";
import { replan } from "../plan/replan.ts";
import { jobsOf } from "../plan/support.ts";
import { BUFFER_PROOF, needsBufferProof, type Trial } from "../plan/trial.ts";
import { render } from "../render/render.ts";
import { PLACEHOLDERS } from "../render/wiring.ts";
import { DEFAULT_VARIANT } from "../results/identity.ts";
import { raisedSettings } from "../results/ranking.ts";
import { isFullLength } from "../results/row.ts";
import type { Row } from "../results/schema.ts";
import { isMeasurement } from "../results/statistics.ts";
import { attempt, type Check, contradictions, fault, type Problem, warning } from "./finding.ts";

/** A row, with its case and its subject from the local catalog. */
export interface NamedRow {
  row: Row;
  testCase: Case | undefined;
  subject: Subject | undefined;
}

export const isCurrent = (row: Row, testCase: Case | undefined): testCase is Case =>
  testCase?.hash === row.provenance.caseHash;

function* namesAreKnown({ row, testCase, subject }: NamedRow): Iterable<Problem> {
  if (!subject) yield warning(`the subject "${row.subject}" is not in the catalog. Submit its folder too.`);
  if (!testCase) yield warning(`the case "${row.case}" is not in the catalog. Submit its file too.`);
  else if (!isCurrent(row, testCase)) yield warning(`the case ${row.case} has changed since. Run it again.`);
}

function* fitsSubject({ row, subject }: NamedRow): Iterable<Problem> {
  if (subject) yield* contradictions(row, { baseline: subject.baseline }, "the subject has");
}

function* mayBePublished({ subject }: NamedRow): Iterable<Problem> {
  if (!subject?.license?.restrictsPublishing) return;
  const terms = `the licence of ${subject.name} (${subject.license.url})`;
  yield fault(`${terms} limits the publishing of benchmarks. Keep its rows out of the repository, with --results.`);
}

function* fitsCase({ row, testCase }: NamedRow): Iterable<Problem> {
  if (!isCurrent(row, testCase)) return;
  const { endpoint } = row.params;
  const jobs = jobsOf(testCase, endpoint === undefined ? {} : { endpoint: [endpoint] }).map((choice) => choice.job);
  const job = jobs.find(({ sink }) => sink === row.job.sink) ?? jobs[0];
  yield* contradictions(row, { caseType: testCase.type, job }, "the case has");
  // Where a row has no `raised`, whatever shows the row takes that from the case.
  if (row.raised)
    yield* contradictions(row, { raised: raisedSettings(row.params, testCase.params) }, "the case's values give");
  const provesBuffer =
    !row.measuredDifferently?.includes("disk-buffer") && job !== undefined && needsBufferProof(testCase.type, job);
  const steps = [...(testCase.timeline ?? []).map((step) => step.do), ...(provesBuffer ? BUFFER_PROOF : [])];
  for (const [index, run] of row.runs.entries()) {
    if (!isMeasurement(run)) continue;
    if (job?.features.includes("disk-buffer") && run.diskBufferBytes === undefined) {
      yield fault(`runs[${index}]: diskBufferBytes is missing, and the case asks for a disk buffer.`);
    }
    // A run that failed may have stopped short of the last step.
    const timeline = run.verdict === "pass" ? steps : steps.slice(0, run.timeline.length);
    yield* contradictions(
      { ...run, timeline: run.timeline.map(({ step }) => step) },
      { allowsDuplicates: testCase.delivery === "at-least-once" || provesBuffer, timeline },
      "the case has",
      `runs[${index}].`,
    );
  }
}

function* fitsTrial(row: Row, trial: Trial): Iterable<Problem> {
  const { source, transform } = trial.job;
  const eventsAreAlike =
    sourceTraits(source).transport === "stream" && !transform && !trial.case.events && !row.params.sample;
  const { eventBytes } = trial.load;
  for (const [index, run] of row.runs.entries()) {
    const { windowSeconds, eventsPerSecond, bytesPerSecond } = run;
    if (isFullLength(run, row) && windowSeconds !== trial.windowMs / 1000) {
      yield fault(`runs[${index}]: the ${row.profile} window is ${trial.windowMs / 1000} s, not ${windowSeconds} s.`);
    }
    // The rate is rounded, and so is the window's count of events, by up to one.
    const tolerance = 1 + 1 / windowSeconds;
    if (eventsAreAlike && Math.abs((bytesPerSecond ?? 0) / eventBytes - (eventsPerSecond ?? 0)) > tolerance) {
      yield fault(`runs[${index}]: bytesPerSecond is not ${eventsPerSecond} events of ${eventBytes} bytes.`);
    }
  }
}

/** Templates got the recorded version if it came from `--subject-version`, and the subject's own otherwise. */
function rendersAsRecorded({ provenance }: Row, trial: Trial): boolean {
  return [trial.subject.version, provenance.subjectVersion].some((version) => {
    const versioned = version === null ? trial : { ...trial, subject: { ...trial.subject, version } };
    return attempt(() => render(versioned, PLACEHOLDERS).config) === provenance.config;
  });
}

function* canRunAgain({ row, testCase, subject }: NamedRow): Iterable<Problem> {
  if (!subject || !isCurrent(row, testCase)) return;
  const planned = attempt(() => replan(row, { case: testCase, subject }));
  if (planned instanceof UsageError) {
    yield warning(`it could not be run today: ${planned.message}`);
    return;
  }
  yield* fitsTrial(row, planned.trial);
  if (row.variant === DEFAULT_VARIANT && !rendersAsRecorded(row, planned.trial)) {
    yield warning(`its config is not what the template of ${row.subject} gives today. Run it again.`);
  }
}

/** Checks of a row against its case and its subject, if those are in the catalog and unchanged. */
export const CATALOG_CHECKS: Check<NamedRow>[] = [namesAreKnown, mayBePublished, fitsSubject, fitsCase, canRunAgain];
