import { BEYOND_RECEIVER } from "../../containers/common/counts.ts";
import { formatCount } from "./format.ts";
import { unexplainedDuplicates } from "./harm.ts";
import { describeChanges, describeLosses, NEVER_ARRIVED } from "./losses.ts";
import type { RateStep, Row, Run } from "./schema.ts";

/** A case's delivery requirements. */
export interface Rules {
  /** A correctness case: every event has to have arrived by the end of the drain. */
  needsAll: boolean;
  /** The case disturbs the run, so at-least-once delivery is enough. */
  allowsDuplicates: boolean;
}

type Evidence = Pick<Run, "events" | "requests" | "violations" | "died" | "losses" | "explainedDuplicates" | "unsent"> &
  Partial<Pick<Run, "examples" | "excusedViolations" | "outputs">>;

function counted(count: number, one: string, many: string): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

function describeUnsent({ events, isStuck, statuses }: NonNullable<Run["unsent"]>): string {
  const what = isStuck ? "The subject stopped taking events" : "The subject was still behind on its input";
  const answers =
    statuses.length > 0 ? `It answered with ${statuses.join(" and ")}.` : "It did not read or answer them.";
  return `${what}: ${counted(events, "event was", "events were")} waiting when the drain ended. ${answers}`;
}

/** Why the subject fails, a sentence for each reason. None means that it passes. */
export function failures(evidence: Evidence, rules: Rules): string[] {
  const { events, requests, violations, died, losses, unsent } = evidence;
  const reasons = died === null ? [] : [died];
  const broken = Object.entries(violations);
  const refused = broken.reduce((sum, [, count]) => sum + count, 0) - (requests?.excused ?? 0);
  if (refused > 0) {
    const limits = broken
      .filter(([limit, count]) => count > (evidence.excusedViolations?.[limit] ?? 0))
      .map(([limit]) => limit)
      .join(", ");
    reasons.push(`${counted(refused, "request was", "requests were")} refused for breaking a limit: ${limits}.`);
  }
  if (unsent && (unsent.isStuck || rules.needsAll)) reasons.push(describeUnsent(unsent));
  if (events === null) return reasons;

  const ofSent = (count: number) =>
    `${count.toLocaleString("en-US")} of ${counted(events.sent, "event", "events")} ${count === 1 ? "was" : "were"}`;
  if (events.lost > 0) {
    const byOutput =
      evidence.outputs
        ?.filter(({ owed }) => owed > 0)
        .map(({ name, missing }) => `The output ${name} lacks ${missing > 0 ? formatCount(missing) : "none"}.`) ?? [];
    const isKnown = Object.keys(losses ?? {}).some((cause) => cause !== NEVER_ARRIVED);
    reasons.push([`${ofSent(events.lost)} lost.`, ...(isKnown ? describeLosses(losses) : []), ...byOutput].join(" "));
  }
  if (events.corrupted > 0)
    reasons.push([`${ofSent(events.corrupted)} corrupted.`, ...describeChanges(evidence.examples)].join(" "));
  if (events.pending > 0 && rules.needsAll)
    reasons.push(`${ofSent(events.pending)} still pending when the drain ended.`);
  const repeats = unexplainedDuplicates({ ...evidence, allowsDuplicates: rules.allowsDuplicates });
  if (repeats > 0) {
    const arrived = `${counted(events.duplicated, "duplicate", "duplicates")} arrived`;
    const explained = `the disturbance explains ${formatCount(events.duplicated - repeats)}: only events whose delivery was in doubt may be sent again`;
    reasons.push(rules.allowsDuplicates ? `${arrived}, and ${explained}.` : `${arrived}.`);
  }
  if (events.unexpected > 0) {
    reasons.push(`${counted(events.unexpected, "piece of output was", "pieces of output were")} unexpected.`);
  }
  return reasons;
}

function noRateFound(last: RateStep | undefined): string {
  if (typeof last?.rate !== "number") return "No rate was sustained: at full speed, nothing arrived in the window.";
  return `No rate was sustained, down to ${counted(last.rate, "event", "events")} a second. ${last.shortfall}`;
}

/** Less than this could be only a state file or a pid file, so it does not prove a disk buffer. */
const DISK_BUFFER_LEAST_BYTES = 16 * 1024;
/** A buffer that events pass through takes at least this share of their bytes, however well it compresses, */
const BUFFERED_SHARE = 0.02;
/** unless it is a ring of this size that is written over in place. */
const BUFFER_IN_USE_BYTES = 2 ** 20;

const LATE_FAULTS = {
  stuck: "After the steps, the subject forwarded nothing more until it was started again.",
  lastRecord: "The subject held the last record of several lines until more came. After a crash, no more would.",
};

/** What the case asked for, beyond delivery, and the subject did not do. */
function omissions(run: Run): string[] {
  const { timeline, diskBufferBytes, bufferedBeforeProofBytes, events, eventsPerSecond, died, late } = run;
  const reasons = timeline.flatMap(({ failure }) => failure ?? []);
  const windowBytes = (run.bytesPerSecond ?? 0) * run.windowSeconds;
  if (late?.fault) reasons.push(LATE_FAULTS[late.fault]);
  if (typeof diskBufferBytes === "number" && diskBufferBytes < DISK_BUFFER_LEAST_BYTES) {
    reasons.push(`The subject wrote ${counted(diskBufferBytes, "byte", "bytes")} to its data folder: no disk buffer.`);
  } else if ((bufferedBeforeProofBytes ?? Number.NaN) < Math.min(BUFFER_IN_USE_BYTES, BUFFERED_SHARE * windowBytes)) {
    const written = counted(bufferedBeforeProofBytes ?? 0, "byte", "bytes");
    reasons.push(`The subject wrote ${written} to disk while the sink was up, so its figures are not a disk buffer's.`);
  }
  if (died === null && (events ? events.sent === 0 : eventsPerSecond === 0)) reasons.push("The subject took no event.");
  return reasons;
}

function describeUndecided({ events, unsent, undecided }: Run): string {
  const missing = counted((events?.pending ?? 0) + (unsent?.events ?? 0), "event has", "events have");
  return `Undecided: ${missing} not arrived, and nothing shows a loss, as ${undecided}. A longer "waits.drain" and "waits.quiet" in subject.yaml may settle it.`;
}

function describeBeyond({ examples }: Run): string {
  const said = examples.find(({ what }) => what === BEYOND_RECEIVER)?.received;
  return `${said ?? "Weir's receiver could not read all that the subject sent."} The real destination has no such limit, so the subject is not judged.`;
}

/**
 * Any failure gives `fail`. Otherwise the run passes, or is an `error` if it is undecided, or if a step or a
 * check could not be carried out.
 */
export function judge(run: Run, caseType: Row["caseType"]): Pick<Run, "verdict" | "reasons"> {
  const needsAll = caseType === "correctness" && run.undecided === undefined;
  const reasons = failures(run, { needsAll, allowsDuplicates: run.allowsDuplicates });
  if (run.rateSearch?.sustainedRate === null) reasons.unshift(noRateFound(run.rateSearch.steps.at(-1)));
  reasons.push(...omissions(run));
  if (reasons.length > 0 && run.notes[BEYOND_RECEIVER]) return { verdict: "error", reasons: [describeBeyond(run)] };
  if (reasons.length > 0) return { verdict: "fail", reasons };
  if (run.undecided !== undefined) return { verdict: "error", reasons: [describeUndecided(run)] };
  if (run.diskBufferBytes === null)
    return { verdict: "error", reasons: ["The subject's data folder could not be read."] };
  const missed = run.timeline.find(({ confirmed }) => !confirmed);
  if (!missed) return { verdict: "pass", reasons };
  return { verdict: "error", reasons: [`The step "${missed.step}" did not happen: ${missed.evidence}.`] };
}
