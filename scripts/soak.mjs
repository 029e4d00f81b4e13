// Runs `reference` through one long trial of seeded faults, and watches the memory and the descriptors of Weir's own processes.
//
//   node scripts/soak.mjs [MINUTES] [SEED]
//
// It exits with 1 if the trial does not pass, or if one of those grows. It needs Linux and bubblewrap.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { median, shuffle } from "simple-statistics";

const [minutes = 30, seed = 1] = process.argv.slice(2).map(Number);
const MOST_STEPS = 100;
/** Roughly what a step takes, besides the pause before it. */
const STEP_SECONDS = 6;
const SAMPLE_MS = 5000;
/** From the second quarter of the trial to the last. A heap swings by less. */
const FLAT = { megabytes: 20, descriptors: 10 };

const FAULTS = [
  ...["throttle", "error-500", "error-503", "expired-credentials", "proxy-error"].map((name) => [
    { do: name, requests: 3 },
  ]),
  ...["reset", "disconnect", "slow", "hang", "rotate", "restart", "kill", "crash", "turnover"].map((name) => [
    { do: name },
  ]),
  ...["idle-close", "idle-forget", "address-change", "rotate-keys", "renew-certificate"].map((name) => [{ do: name }]),
  [{ do: "dns-down", for: "3s" }],
  [{ do: "sighup", times: 2 }],
  [{ do: "churn", for: "6s", delay: "15s" }],
  [{ do: "power-cut", damage: "zero" }],
  [{ do: "sink-down" }, { do: "power-cut", damage: "cut" }, { do: "sink-up" }],
  [{ do: "sink-down" }, { do: "sink-up", after: "5s" }],
];

function timeline() {
  let state = seed;
  const random = () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
  const count = Math.min(MOST_STEPS, Math.floor((minutes * 60) / STEP_SECONDS));
  const after = `${Math.max(1, Math.ceil((minutes * 60) / count - STEP_SECONDS / 2))}s`;
  const steps = [];
  for (;;) {
    for (const fault of shuffle(FAULTS, random)) {
      if (steps.length + fault.length > count) return steps;
      steps.push(...fault.map((step) => ({ after, ...step })));
    }
  }
}

function attempt(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function descendants(pid) {
  const children = attempt(() => readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8"))?.match(/\d+/g) ?? [];
  return [pid, ...children.flatMap(descendants)];
}

/** The collector is left out, as it starts anew with the subject. */
function sample(root) {
  return descendants(root).flatMap(
    (pid) =>
      attempt(() => {
        const [program, script] = readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0");
        const part =
          pid === root
            ? "orchestrator"
            : program === process.execPath && /(generator|receiver)\.mjs$/.exec(script)?.[1];
        const megabytes = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) * 1024e-6;
        return part ? { part, megabytes, descriptors: readdirSync(`/proc/${pid}/fd`).length } : [];
      }) ?? [],
  );
}

const folder = mkdtempSync(join(tmpdir(), "weir-soak-"));
const soak = {
  name: "soak",
  type: "correctness",
  source: "container-logs",
  sink: "cloudwatch-put",
  features: ["reload", "tls"],
  params: { rate: 200, lanes: 4 },
  timeline: timeline(),
  delivery: "at-least-once",
};
writeFileSync(join(folder, "soak.yaml"), JSON.stringify(soak));
const words = [
  "run",
  join(folder, "soak.yaml"),
  "--runtime",
  "process",
  "--workers",
  "1",
  "--seed",
  `${seed}`,
  "--results",
  folder,
  "--json",
];
const harness = spawn(process.execPath, [join(import.meta.dirname, "../harness/bin.js"), ...words], {
  stdio: ["ignore", "pipe", "inherit"],
});
const samples = [];
const timer = setInterval(() => samples.push(sample(harness.pid)), SAMPLE_MS);
const [output, [status]] = await Promise.all([text(harness.stdout), once(harness, "exit")]);
clearInterval(timer);
rmSync(folder, { recursive: true });

const quarter = (index) => samples.slice((index * samples.length) / 4, ((index + 1) * samples.length) / 4).flat();
let isFlat = true;
for (const part of ["orchestrator", "generator", "receiver"]) {
  for (const [name, most] of Object.entries(FLAT)) {
    const medians = [0, 1, 2, 3].map((index) =>
      median(quarter(index).flatMap((each) => (each.part === part ? each[name] : []))),
    );
    isFlat &&= medians[3] - medians[1] <= most;
    console.log(`${part}, ${name}, median of each quarter: ${medians.map(Math.round).join(", ")}`);
  }
}
const [{ verdict, timeline: steps, events }] = JSON.parse(output)[0].runs;
const length = Math.round((samples.length * SAMPLE_MS) / 60_000);
console.log(
  `${verdict}: ${steps.length} steps and ${events?.sent} events in ${length} minutes. Weir's own use is ${isFlat ? "flat" : "growing"}.`,
);
process.exit(status === 0 && isFlat ? 0 : 1);
