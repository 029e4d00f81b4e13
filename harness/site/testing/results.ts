import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { groupBy } from "../../results/group-by.ts";
import { HARDWARE, madeUpRow, madeUpRun } from "../../results/testing/rows.ts";
import { TIERS } from "../../results/tiers.ts";

/** Writes rows as a results folder does: a file for each subject. */
export function writeResults(folder, hardware, rows) {
  mkdirSync(join(folder, hardware.id), { recursive: true });
  for (const results of groupBy(rows, ({ subject }) => subject)) {
    const { subject } = results[0];
    const contents = { formatVersion: 1, hardware: { ...HARDWARE, ...hardware }, subject, results };
    writeFileSync(join(folder, hardware.id, `${subject.replace(/[^\w-]/g, "_")}.json`), JSON.stringify(contents));
  }
}

export const job = (sink, source = "tcp", transform = null) => ({ source, sink, transform, features: [] });

/** Park and Miller's generator. */
function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

const ENDPOINTS = ["put", "ndjson", "json", "hlc", "otlp"];
const OTHERS = [
  job("tcp"),
  job("http"),
  job("tcp", "file"),
  job("otlp-grpc", "otlp-grpc"),
  job("tcp", "tcp", "regex-mask"),
];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1)).flat();

/** 100 of them. */
const HEADS = [
  ...ENDPOINTS.flatMap((endpoint) => {
    const asked = { job: job(`cloudwatch-${endpoint}`), params: { endpoint } };
    const sweep = (parallel) => ({ parallel, batchSize: 1000, serviceTimeMs: 50 });
    return [
      ...times(8, (parallel) => ({ ...asked, case: `${endpoint}_sweep`, params: sweep(parallel) })),
      { ...asked, case: "peak" },
      ...times(7, (number) => ({ ...asked, case: `check_${number}`, caseType: "correctness" })),
    ];
  }),
  ...OTHERS.flatMap((each, index) => times(4, (number) => ({ case: `job_${index}_${number}`, job: each, params: {} }))),
];

/** Made-up results at full size, 7 tiers x 16 subjects x 100 rows, with figures as incompressible as real ones. */
export function writeFullSet(folder, tiers = TIERS.filter(({ id }) => id.startsWith("c7i."))) {
  const random = seeded(7);
  const near = (value, share) => value * (1 + share * (2 * random() - 1));
  for (const { id, vcpus, memoryBytes } of tiers) {
    const rows = times(16, (number) => {
      const [speed, memory] = [near(70_000 * vcpus, 0.8), near(3e8, 0.9)];
      return HEADS.map((head) => {
        const ceiling = (head.params.parallel ?? Infinity) * 19_000;
        const typical = near(speed, 0.15);
        const failed = head.caseType && random() < 0.04;
        const lost = {
          verdict: "fail",
          reasons: ["10 of 1,000 events were lost."],
          events: { ...madeUpRun().events, delivered: 990, lost: 10 },
        };
        const runOf = (rate) => ({
          eventsPerSecond: rate,
          bytesPerSecond: rate * 256,
          limitedBy: typical > ceiling ? "service-time" : "subject",
          cpuSecondsPerMillionEvents: near(1e6 / typical, 0.04),
          memoryPeakBytes: Math.round(near(memory, 0.05)),
          latencyMs: { p50: near(50, 0.1), p99: near(200, 0.5), max: near(400, 0.2) },
          ...(failed && lost),
        });
        const runs = times(3, () => runOf(near(Math.min(typical, ceiling), 0.03)));
        return madeUpRow({ ...head, subject: `shipper-${number}`, profile: "publish", runtime: "docker" }, runs);
      });
    });
    writeResults(folder, { id, instanceType: id, cpus: vcpus, memoryBytes }, rows);
  }
}
