import { z } from "zod";

export const FORMAT_VERSION = 1;

// Objects are loose: a field that a later release adds survives a rewrite by this one.
const count = z.int().nonnegative();
const amount = z.number().nonnegative();
const measured = amount.nullable();

const verdictSchema = z.enum(["pass", "fail", "error"]);
const profileSchema = z.enum(["quick", "publish", "custom"]);
const runtimeNameSchema = z.enum(["docker", "process", "swarm"]);
const harmSchema = z.array(z.enum(["lost", "changed", "repeated"]));
const limitedBySchema = z.enum(["subject", "service-time", "rate", "harness"]);
const paramsSchema = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]));

const hardwareSchema = z.looseObject({
  /** The folder's name: an EC2 tier such as `c7i.large`, a name made from the CPU, or `--hardware`. */
  id: z.string(),
  /** From DMI; null off EC2. */
  instanceType: z.string().nullable(),
  cpuModel: z.string().nullable(),
  architecture: z.string(),
  cpus: count,
  memoryBytes: count,
});

const eventsSchema = z.looseObject({
  sent: count,
  delivered: count,
  corrupted: count,
  lost: count,
  pending: count,
  duplicated: count,
  reordered: count,
  unexpected: count,
  excluded: count,
});

const exampleSchema = z.looseObject({
  kind: z.enum(["lost", "corrupted", "duplicated", "unexpected", "refused"]),
  /** Which events, such as "lane 2, events 100 to 199"; for `refused`, the rule that was broken. */
  what: z.string(),
  /** Of a corrupted event whose text may be whole: what is wrong with it. */
  cause: z.string().optional(),
  expected: z.string().optional(),
  received: z.string().optional(),
});

/** A helper over the window. A share is of the window's length, from 0 to 1. */
const usageSchema = z.looseObject({
  cpuSeconds: measured,
  memoryPeakBytes: measured,
  /** CPU and memory are sums over this many. */
  workers: count.optional(),
  /** For its busiest worker, the share of time that it had work to do, whether or not it had a CPU. */
  busyShare: measured,
});

const generatorUsageSchema = usageSchema.extend({
  /** Waiting for the subject to read, and for the backlog bound, averaged over the lanes. */
  blockedShare: measured,
  heldShare: measured,
  /** The part of `heldShare` in which the subject lacked input: it then delivered most of the backlog at once. */
  starvedShare: measured.optional(),
  /** How far it was behind a fixed rate's plan when the window ended. */
  behindSeconds: measured,
});

/** One trial of a search for the sustainable rate. */
const rateStepSchema = z.looseObject({
  rate: z.union([amount, z.literal("max")]),
  fullLength: z.boolean(),
  eventsPerSecond: measured,
  limitedBy: limitedBySchema.nullable(),
  /** Why a fixed rate was not sustained; null if it was. */
  shortfall: z.string().nullable(),
});

const bracketSchema = z.looseObject({
  /** The highest rate that a full-length trial sustained, and the lowest that a trial did not. */
  sustainedRate: measured,
  unsustainedRate: measured,
  /** What limited the trial at `unsustainedRate`. */
  limitedBy: limitedBySchema.nullable(),
});

const warningSchema = z.looseObject({
  /** `steal`, `other-load`, `spread`, `empty-window`, `rising` or `backlog`. */
  kind: z.string(),
  message: z.string(),
});

/** One entry for each second of the window. */
const seriesSchema = z.looseObject({
  eventsPerSecond: z.array(amount),
  cpuCores: z.array(measured),
  memoryBytes: z.array(measured),
});

/** Running totals of events, from the start of the load to the end of the drain. Each list has an entry for each point. */
const deliveryCurveSchema = z.looseObject({
  /** From the window's start, as in `timeline`, so the warm-up is negative. They are not evenly spaced. */
  seconds: z.array(z.number()),
  sent: z.array(count),
  /** Distinct events, intact or not. */
  arrived: z.array(count),
  /** Of the events sent by then, those that had still not arrived when the run ended. */
  missing: z.array(count),
  /** When the subject was first seen to have died. */
  diedAt: z.number().optional(),
});

/** Events that arrived after the load had ended and the output had gone quiet. They are among the delivered. */
const lateSchema = z.looseObject({
  events: count,
  /** From the end of the load until the last of them. */
  seconds: amount,
  /** What brought the last of them: waiting, trailing events, a graceful stop, or starting the subject again. */
  after: z.enum(["wait", "push", "stop", "restart"]),
  /** Set if, in production, nothing would have brought them: see `LATE_FAULTS`. */
  fault: z.enum(["stuck", "lastRecord"]).optional(),
});

/** The record of one trial. Rates, CPU, disk and network cover the window; counts cover the whole trial. */
export const runSchema = z.looseObject({
  /** The version of the rules that judged it. */
  rulesVersion: count,
  verdict: verdictSchema,
  reasons: z.array(z.string()),
  /** What a failure did to the logs. */
  harm: harmSchema.optional(),
  seed: count,
  warmupSeconds: amount,
  windowSeconds: amount,
  limitedBy: limitedBySchema.nullable(),
  events: eventsSchema.nullable(),
  /** Where there are several: each output's own ledger. `events` is their sum. */
  outputs: z
    .array(
      z.looseObject({
        name: z.string(),
        sink: z.string(),
        owed: count,
        delivered: count,
        missing: count,
        duplicated: count,
      }),
    )
    .optional(),
  examples: z.array(exampleSchema),
  requests: z
    .looseObject({
      total: count,
      rejected: count,
      excused: count,
      maxInFlight: count,
      meanInFlight: amount,
      maxEvents: count,
    })
    .nullable(),
  violations: z.record(z.string(), count),
  /** The part of `violations` that the input made unavoidable. */
  excusedViolations: z.record(z.string(), count).optional(),
  /** Counts of what the receiver saw that does not affect the verdict, by name. */
  notes: z.record(z.string(), count),
  /** How the subject exited, if it did so unexpectedly after the probe. */
  died: z.string().nullable(),
  /** The steps that disturbed the run, in seconds from the window's start, up to the first that did not happen. */
  timeline: z.array(
    z.looseObject({
      step: z.string(),
      atSeconds: amount,
      confirmed: z.boolean(),
      evidence: z.string(),
      /** What the subject failed to do about it. */
      failure: z.string().optional(),
      /** What the subject did that fails nothing, and that its operator should know. */
      remark: z.string().optional(),
    }),
  ),
  /** In a run with a timeline and an output. */
  deliveryCurve: deliveryCurveSchema.optional(),
  /** In a case with a disk buffer: the most that the subject's data folder held in files written under load. */
  diskBufferBytes: measured.optional(),
  /** In a performance case with a disk buffer: what the subject wrote to disk under load, before the proof. */
  bufferedBeforeProofBytes: amount.optional(),
  late: lateSchema.optional(),
  /** Why the evidence does not show whether the pending events are lost. */
  undecided: z.string().optional(),
  /** In an `error`: the subject's template, which is written for another release, does not fit this one. */
  unfit: z.literal(true).optional(),
  /** Whether the case asks only for at-least-once delivery. */
  allowsDuplicates: z.boolean(),
  /** How many of `events.duplicated` a disturbance explains. Only those pass. */
  explainedDuplicates: count.optional(),
  /** The lost events, by what last happened to them: the rule that refused or dropped them, or `neverArrived`. */
  losses: z.record(z.string(), count).optional(),
  /** Events that the generator still could not hand over when the drain ended, and the statuses that refused them. */
  unsent: z.looseObject({ events: count, isStuck: z.boolean(), statuses: z.array(z.string()) }).optional(),
  /** On a sink with a price: what ingestion is billed on. All that was stored in the whole trial, but for its probes. */
  billedBytes: measured.optional(),
  /** Likewise, where the price is by the piece: S3's write requests, or Kinesis's payload units. */
  billedUnits: measured.optional(),
  /** The size of the delivered events as they were sent, each counted once, over the whole trial. */
  logBytes: measured.optional(),
  eventsPerSecond: measured,
  bytesPerSecond: measured,
  latencyMs: z.looseObject({ p50: amount, p99: amount, max: amount }).nullable(),
  cpuSeconds: measured,
  cpuSecondsPerMillionEvents: measured,
  cpuThrottledSeconds: measured,
  /** Its use of its CPUs, or that of its busiest thread if that is higher, from 0 to 1. */
  subjectBusyShare: measured.optional(),
  memoryPeakBytes: measured,
  /** After the probe, before any load. */
  memoryIdleBytes: measured.optional(),
  diskReadBytes: measured,
  diskWriteBytes: measured,
  networkInBytes: measured,
  networkOutBytes: measured,
  harness: z.looseObject({
    generator: generatorUsageSchema,
    receiver: usageSchema,
    /** A real server that the trial started. */
    server: z.looseObject({ cpuSeconds: measured }).optional(),
  }),
  /** Shares of all the host's CPU time in the window: taken by the hypervisor, and used outside the trial. */
  host: z.looseObject({ stealShare: amount, otherLoadShare: amount }).nullish(),
  /** Starting and removing the parts: all of the trial but its probe, warm-up, window and drain. */
  overheadSeconds: measured.optional(),
  /** With `--find-rate`: the search that this run confirmed. */
  rateSearch: bracketSchema.extend({ steps: z.array(rateStepSchema) }).optional(),
  /** Absent from the median run, whose series is on the row. Kept because `--resume` can change which run that is. */
  series: seriesSchema.optional(),
});

const originSchema = z.looseObject({
  /** `archive` is the maker's release, and `module` a build of pinned Go source. `local` is a program from `--binary` or PATH; `script` is a Node script in the subject's folder or of ours. */
  kind: z.enum(["image", "package", "archive", "module", "local", "script"]),
  /** An image reference, a package and its version, or a program's file name. Never a path. */
  name: z.string(),
  /** `sha256:...` of the image, the package, the archive, the module's pins, the program or the scripts. */
  digest: z.string().nullable(),
});

/** Between containers on the two hosts. The ceilings are measured together, as events cross the link both ways. */
const linkSchema = z.looseObject({
  roundTripMs: amount,
  toSubjectBytesPerSecond: z.number().positive(),
  fromSubjectBytesPerSecond: z.number().positive(),
});

const zonedTime = z.iso.datetime({ offset: true });

/** Another tool may have written a time with an offset, or with a space for the T. */
function inUtc(typed: string): string {
  const time = zonedTime.safeParse(typed.replace(" ", "T")).data;
  return time && !time.endsWith("Z") ? new Date(time).toISOString() : (time ?? typed);
}

const provenanceSchema = z.looseObject({
  date: z.string().overwrite(inUtc).check(z.iso.datetime()),
  harnessVersion: z.string(),
  harnessCommit: z.string().nullable(),
  subjectVersion: z.string().nullable(),
  origin: originSchema,
  caseHash: z.string(),
  /** Rendered with placeholders for paths, hosts and ports. */
  config: z.string(),
  /** Of the subject's command and variables, rendered likewise. */
  launchHash: z.string().optional(),
  seed: count,
  /** When a sweep of several releases began. Rows that share it took turns, round by round. */
  sitting: z.string().optional(),
  cpuSplit: z.looseObject({ subject: z.array(count), harness: z.array(count) }).nullable(),
  kernel: z.string(),
  engine: z.string().nullable(),
  /** In the runtime `swarm`: where the generator and the receiver ran. `cpuSplit.harness` has this host's CPUs. */
  loadHost: z.looseObject({ hardware: hardwareSchema, kernel: z.string(), engine: z.string().nullable() }).optional(),
  link: linkSchema.optional(),
  submittedBy: z.string().nullable(),
  /** Whether whoever ran it makes or sells the subject. */
  vendor: z.boolean().optional(),
});

export const rowSchema = z.looseObject({
  subject: z.string(),
  variant: z.string(),
  case: z.string(),
  params: paramsSchema,
  profile: profileSchema,
  runtime: runtimeNameSchema,
  caseType: z.enum(["performance", "correctness"]),
  /** What the case asked of the subject, with these parameters. */
  job: z.looseObject({
    source: z.string(),
    sink: z.string(),
    transform: z.string().nullable(),
    features: z.array(z.string()),
  }),
  /** Shown for comparison, never ranked. */
  baseline: z.boolean(),
  /** That of its runs. */
  rulesVersion: count,
  /** Set when a file is read: the metrics and features that this row's rules did not measure as today's do. */
  measuredDifferently: z.array(z.string()).optional(),
  verdict: verdictSchema,
  reasons: z.array(z.string()),
  /** What its failed runs did to the logs. Empty for a failure that left them whole. */
  harm: harmSchema.optional(),
  eventsPerSecond: z.looseObject({ median: measured, min: measured, max: measured }),
  limitedBy: limitedBySchema.nullable(),
  /** The settings that the subject went beyond. Such a row is not ranked at that setting. */
  exceeded: z.array(z.enum(["parallel", "batchSize"])),
  /** The settings that were set above the case's own values. Such a row is ranked only against its like. */
  raised: z.array(z.enum(["parallel", "batchSize"])).optional(),
  /** With `--find-rate`: the bracket of the median run. */
  rateSearch: bracketSchema.optional(),
  /** Why the figures may be unreliable, and what to do about it. */
  warnings: z.array(warningSchema),
  runs: z.array(runSchema).min(1),
  series: seriesSchema.nullable(),
  provenance: provenanceSchema,
});

export const resultsFileSchema = z.looseObject({
  formatVersion: z.literal(FORMAT_VERSION),
  hardware: hardwareSchema,
  subject: z.string(),
  results: z.array(rowSchema),
  /** Reruns of rows in `results` that still lack runs. Only `--resume` uses them. */
  unfinishedReruns: z.array(rowSchema).optional(),
});

export type Verdict = z.infer<typeof verdictSchema>;
export type Harm = z.infer<typeof harmSchema>[number];
export type Profile = z.infer<typeof profileSchema>;
export type RuntimeName = z.infer<typeof runtimeNameSchema>;
export type LimitedBy = z.infer<typeof limitedBySchema>;
export type Params = z.infer<typeof paramsSchema>;
export type Hardware = z.infer<typeof hardwareSchema>;
export type Origin = z.infer<typeof originSchema>;
export type Link = z.infer<typeof linkSchema>;
export type Run = z.infer<typeof runSchema>;
export type RateStep = z.infer<typeof rateStepSchema>;
export type Warning = z.infer<typeof warningSchema>;
export type Late = z.infer<typeof lateSchema>;
export type Series = z.infer<typeof seriesSchema>;
export type DeliveryCurve = z.infer<typeof deliveryCurveSchema>;
export type Row = z.infer<typeof rowSchema>;
export type ResultsFile = z.infer<typeof resultsFileSchema>;
