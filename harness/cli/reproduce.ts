import { resolve } from "node:path";
import { located, parseCount, within } from "../../containers/common/units.ts";
import { loadCatalog } from "../catalog/catalog.ts";
import { displayPath } from "../catalog/text-file.ts";
import { EXIT, RunError, UsageError } from "../errors.ts";
import { estimateMs } from "../plan/estimate.ts";
import { MAX_REPEATS, planTrials } from "../plan/plan.ts";
import { overallOutcome } from "../reproduce/outcome.ts";
import { planTasks, type Reproduced, runTasks, type Task } from "../reproduce/reproduce.ts";
import type { UserInputs } from "../reproduce/rerun.ts";
import { type RowFilters, selectRows } from "../reproduce/selection.ts";
import { readFlag } from "../request/flags.ts";
import { checkCombinations, parseImage, parseProgram } from "../request/run-request.ts";
import { sampleFrom } from "../request/selection.ts";
import { formatDuration, plural, rowName } from "../results/format.ts";
import { oneLine, printable } from "../results/printable.ts";
import { readResultsFile } from "../store/results-file.ts";
import { exitStatusOf } from "../sweep/request.ts";
import { Progress } from "../terminal/progress.ts";
import { reproductionSections } from "../terminal/reproduction.ts";
import { asText } from "../terminal/section.ts";
import { styleFor } from "../terminal/style.ts";
import { interruptSignal } from "./interrupt.ts";
import { printJson } from "./print-json.ts";

interface Flags extends RowFilters {
  config?: string;
  image?: string;
  binary?: string;
  subjectHost?: string;
  sample?: string[];
  acceptLicense?: boolean;
  repeats?: string;
  results: string;
  strict?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

function userInputsOf(flags: Flags): UserInputs {
  // Alone, --variant only selects rows.
  checkCombinations({ ...flags, variant: flags.config && flags.variant });
  const { sample, warnings } = sampleFrom(flags.sample);
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  return {
    binary: readFlag("--binary", flags.binary, parseProgram),
    image: readFlag("--image", flags.image, parseImage),
    templateFile: readFlag("--config", flags.config, resolve),
    sample,
    acceptLicense: flags.acceptLicense,
    repeats: readFlag("--repeats", flags.repeats, within(parseCount, 1, MAX_REPEATS)),
  };
}

function announce(tasks: Task[], progress: Progress): void {
  const requests = tasks.flatMap(({ request }) => request ?? []);
  const ms = estimateMs(requests.flatMap(({ pairs, plan }) => planTrials(pairs, plan).trials));
  const warnings = tasks.flatMap((task) => (task.request ? task.warnings : `Not run: ${task.error.message}`));
  for (const text of new Set(warnings)) progress.warn(oneLine(text));
  progress.note(`${plural(requests.length, "row")} of ${tasks.length} to run again, about ${formatDuration(ms)}.`);
}

function printPlan(tasks: Task[], json: boolean | undefined): void {
  const rows = tasks.flatMap(({ row, request }) =>
    request ? { name: rowName(row), repeats: request.plan.repeats } : [],
  );
  if (json) printJson(rows);
  else process.stdout.write(rows.map(({ name }) => `${oneLine(name)}\n`).join(""));
}

function statusOf({ rows, outcomes }: Reproduced, tasks: Task[], strict: boolean | undefined): number {
  const outcome = overallOutcome(rows);
  if (outcome === "differs") return EXIT.failed;
  const someNotRun =
    tasks.some((task) => !task.request && task.error instanceof RunError) ||
    outcomes.length < tasks.filter(({ request }) => request).length ||
    outcomes.some((one) => exitStatusOf({ rows: [one], missing: [], interrupted: false }) === EXIT.notRun);
  return someNotRun || (strict && outcome === "inconclusive") ? EXIT.notRun : EXIT.passed;
}

export async function reproduce(file: string, flags: Flags): Promise<number> {
  if (file === "") throw new UsageError("the path is empty. Name a results file.");
  const given = userInputsOf(flags);
  const { hardware, results } = readResultsFile(file);
  const rows = located(displayPath(file), () => selectRows(results, flags));
  const signal = interruptSignal();
  const progress = new Progress(process.stderr, signal);
  let tasks: Task[];
  try {
    const places = { file, hardware, resultsDir: flags.results, subjectHost: flags.subjectHost };
    tasks = await planTasks(rows, loadCatalog(), given, places, flags.dryRun ? undefined : progress);
    announce(tasks, progress);
  } catch (error) {
    if (signal.aborted) return EXIT.interrupted;
    throw error;
  } finally {
    progress.close();
  }
  if (flags.dryRun) {
    printPlan(tasks, flags.json);
    return EXIT.passed;
  }

  const reproduced = await runTasks(tasks, signal, (row) => {
    const observer = new Progress(process.stderr, signal);
    observer.note(`\n${oneLine(rowName(row))}`);
    return observer;
  });
  const reportOutput = flags.json ? process.stderr : process.stdout;
  reportOutput.write(`\n${asText(reproductionSections(reproduced), styleFor(reportOutput))}`);
  if (flags.json) printJson({ outcome: overallOutcome(reproduced.rows), rows: reproduced.rows });
  return signal.aborted ? EXIT.interrupted : statusOf(reproduced, tasks, flags.strict);
}
