import type { LimitedBy, Link, Params, Run } from "./schema.ts";

/** At this utilization, a helper or the harness's CPUs together may have limited the subject. */
const SATURATED_SHARE = 0.85;
const CEILING_SHARE = 0.8;
/** This share of a fixed rate counts as meeting it, because the window's edges cut through batches. */
const RATE_SHARE = 0.9;
/** A subject with no CPU to spare is at the ceiling only from this share of it. */
const BUSY_CEILING_SHARE = 0.95;
const STARVED_SHARE = 0.2;
const PLAN_SLACK_SECONDS = 0.25;

/** The most events a second that a subject can deliver while it keeps to `parallel` and `batchSize`. */
export function serviceTimeCeiling({ parallel, batchSize, serviceTimeMs }: Params): number | null {
  if (typeof parallel !== "number" || typeof batchSize !== "number" || typeof serviceTimeMs !== "number") return null;
  return serviceTimeMs > 0 ? (parallel * batchSize * 1000) / serviceTimeMs : null;
}

/** The share of the generator's events that are meant to arrive. A fixed rate counts the excluded ones too. */
export function countedShare({ events }: Pick<Run, "events">): number {
  return events?.excluded ? events.sent / (events.sent + events.excluded) : 1;
}

export function keptPlan({ harness }: Pick<Run, "harness">): boolean {
  return (harness.generator.behindSeconds ?? 0) <= PLAN_SLACK_SECONDS;
}

type Evidence = Pick<Run, "events" | "eventsPerSecond" | "windowSeconds" | "harness"> &
  Partial<Pick<Run, "notes" | "subjectBusyShare" | "bytesPerSecond" | "networkInBytes" | "networkOutBytes">>;

/** Whether the link was saturated. Uses the subject's network counters, as its output may differ in size from its input. */
export function fillsLink(run: Evidence, link: Link | undefined): boolean {
  if (!link) return false;
  const perSecond = (bytes?: number | null) =>
    typeof bytes === "number" ? bytes / run.windowSeconds : (run.bytesPerSecond ?? 0);
  return (
    perSecond(run.networkInBytes) >= CEILING_SHARE * link.toSubjectBytesPerSecond ||
    perSecond(run.networkOutBytes) >= CEILING_SHARE * link.fromSubjectBytesPerSecond
  );
}

const isSubjectBusy = ({ subjectBusyShare }: Evidence) => (subjectBusyShare ?? 0) >= SATURATED_SHARE;

/** Whether the backlog bound kept input from a subject that had CPU to spare. */
export function isStarved(run: Evidence): boolean {
  return !isSubjectBusy(run) && (run.harness.generator.starvedShare ?? 0) >= STARVED_SHARE;
}

/** What kept a run's rate from being higher. `harnessCpus` is how many CPUs the generator and the receiver shared. */
export function limitedBy(run: Evidence, params: Params, harnessCpus: number, link?: Link): LimitedBy | null {
  const { eventsPerSecond, windowSeconds } = run;
  const { generator, receiver, server } = run.harness;
  if (eventsPerSecond === null) return null;
  // Datagrams overflow the subject's socket only when it is offered more than it takes.
  if (run.notes?.kernelDropped) return "subject";
  const offered = typeof params.rate === "number" ? params.rate * countedShare(run) : null;
  if (offered !== null && keptPlan(run) && eventsPerSecond >= RATE_SHARE * offered) return "rate";
  if (fillsLink(run, link)) return "harness";

  const ceiling = serviceTimeCeiling(params);
  const ceilingShare = isSubjectBusy(run) ? BUSY_CEILING_SHARE : CEILING_SHARE;
  if (ceiling !== null && eventsPerSecond >= ceilingShare * ceiling) return "service-time";

  const cpuSeconds = (generator.cpuSeconds ?? 0) + (receiver.cpuSeconds ?? 0) + (server?.cpuSeconds ?? 0);
  const cpuShare = cpuSeconds / (windowSeconds * harnessCpus);
  if (Math.max(cpuShare, receiver.busyShare ?? 0, generator.busyShare ?? 0) >= SATURATED_SHARE) return "harness";
  if (isSubjectBusy(run)) return "subject";
  if (isStarved(run)) return "harness";
  // If the generator had more to send and seldom waited for the subject or the backlog bound, it was the bottleneck.
  const wantedMore = offered === null || !keptPlan(run);
  const waitedShare = (generator.blockedShare ?? 0) + (generator.heldShare ?? 0);
  return wantedMore && waitedShare < 1 - SATURATED_SHARE ? "harness" : "subject";
}
