import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";

const ALL = "{harness,containers,web}/**/*.test.ts";
const END_TO_END = "harness/e2e/**/*.test.ts";
/** These replace modules, or change what modules remember of the host. */
const ISOLATED = "harness/{cli,runtime,sweep}/**/*.test.ts";
const LONG = "harness/e2e/**/*.long.test.ts";
const SERVERS = "containers/**/*.servers.test.ts";
const QUIET = "harness/e2e/**/*.quiet.test.ts";
const ALONE = "{harness,containers,web}/**/*.alone.test.ts";

// With this set, each of the many Node processes that the tests start would first parse all those certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Two more than the cores, as tests also wait. An engine has addresses for about 30 networks, one for each trial. */
const maxWorkers = Math.min(availableParallelism() + 2, 6);

const TRIALS_AT_ONCE = {
  sequence: { groupOrder: 1 },
  maxWorkers,
  maxConcurrency: 4,
  testTimeout: 180_000,
  execArgv: ["--no-opt"],
};

/** Vitest starts the largest files first. These are small but long, and would otherwise end their group on their own. */
const FIRST =
  /e2e\/(calibrate|reproduce|check|check-modes|check-routes|destinations|months|timers|two-runs|bare-host)(\.long)?\.test\.ts$/;

class LongFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (FIRST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

// The groups run one after another. CONTRIBUTING.md says which test belongs in which.
export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    setupFiles: ["vitest.setup.ts"],
    // Loading the modules anew for each file would be a sixth of the suite's CPU.
    isolate: false,
    sequence: { sequencer: LongFirst },
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: [ALL],
          exclude: [END_TO_END, ALONE, ISOLATED, SERVERS],
          setupFiles: ["containers/common/testing/no-timer-left.ts"],
          maxWorkers,
        },
      },
      {
        extends: true,
        test: { name: "isolated", include: [ISOLATED], exclude: [ALONE], maxWorkers, isolate: true },
      },
      {
        extends: true,
        test: {
          name: "e2e",
          include: [END_TO_END],
          exclude: [LONG, QUIET, ALONE],
          ...TRIALS_AT_ONCE,
        },
      },
      { extends: true, test: { name: "servers", include: [SERVERS] } },
      { extends: true, test: { name: "long", include: [LONG], ...TRIALS_AT_ONCE, testTimeout: 360_000 } },
      {
        extends: true,
        test: {
          name: "quiet",
          include: [QUIET],
          sequence: { groupOrder: 2 },
          maxWorkers: Math.max(maxWorkers, 4),
          testTimeout: 180_000,
        },
      },
      {
        extends: true,
        test: {
          name: "alone",
          include: [ALONE],
          sequence: { groupOrder: 3 },
          fileParallelism: false,
          testTimeout: 180_000,
        },
      },
    ],
  },
});
