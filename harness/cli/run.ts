import { loadCatalog } from "../catalog/catalog.ts";
import { EXIT } from "../errors.ts";
import { describeUnsupported } from "../plan/plan.ts";
import { type RunFlags, requestOf } from "../request/run-request.ts";
import { printable } from "../results/printable.ts";
import { previewRuntime } from "../runtime/select.ts";
import { plannedTrials, summaryOf } from "../sweep/dry-run.ts";
import { exitStatusOf, type SweepRequest } from "../sweep/request.ts";
import { sweep } from "../sweep/sweep.ts";
import { planTable } from "../terminal/plan-table.ts";
import { Progress } from "../terminal/progress.ts";
import { report } from "../terminal/report.ts";
import { styleFor } from "../terminal/style.ts";
import type { Waits } from "../waits.ts";
import { interruptSignal } from "./interrupt.ts";
import { printJson } from "./print-json.ts";

async function dryRun(request: SweepRequest, json: boolean | undefined): Promise<number> {
  const progress = new Progress(process.stderr, interruptSignal());
  const plan = await plannedTrials(request, progress)
    .catch((error) => (progress.signal.aborted ? undefined : Promise.reject(error)))
    .finally(() => progress.close());
  if (!plan || progress.signal.aborted) return EXIT.interrupted;
  if (json) {
    for (const pair of plan.unsupported) console.error(printable(describeUnsupported(pair)));
    printJson(plan.trials.map(summaryOf));
  } else if (plan.trials.length > 0) {
    const runtime = await previewRuntime(request.runtime);
    process.stdout.write(planTable(plan, runtime.name, styleFor(process.stdout)));
  }
  return EXIT.passed;
}

export async function run(flags: RunFlags, waits?: Partial<Waits>): Promise<number> {
  const { notes, ...request } = requestOf(loadCatalog(), flags);
  for (const note of notes) console.error(printable(note));
  if (flags.dryRun) return dryRun(request, flags.json);
  // Checks the two engines once here. Otherwise the same error would be reported for each subject.
  if (flags.subjectHost !== undefined) await previewRuntime(request.runtime);
  const progress = new Progress(process.stderr, interruptSignal());
  const outcome = await sweep({ ...request, plan: { ...request.plan, waits } }, progress).finally(() =>
    progress.close(),
  );
  const reportOutput = flags.json ? process.stderr : process.stdout;
  reportOutput.write(report(outcome, styleFor(reportOutput)));
  if (flags.json) printJson(outcome.rows.map(({ row }) => row));
  return exitStatusOf(outcome);
}
