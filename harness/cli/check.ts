import { loadCatalog } from "../catalog/catalog.ts";
import { runCheck } from "../check/check.ts";
import { EXIT, UsageError } from "../errors.ts";
import { type CheckFlags, checkRequestOf } from "../request/check-request.ts";
import { oneOf } from "../request/flags.ts";
import { checkJunit, checkMarkdown, checkText } from "../terminal/check-report.ts";
import { Progress } from "../terminal/progress.ts";
import { styleFor } from "../terminal/style.ts";
import type { Waits } from "../waits.ts";
import { interruptSignal } from "./interrupt.ts";
import { printJson } from "./print-json.ts";

const STATUS = { pass: EXIT.passed, fail: EXIT.failed, incomplete: EXIT.notRun, error: EXIT.notRun };

export async function check(
  config: string | undefined,
  flags: CheckFlags & { format?: string; json?: boolean },
  waits?: Partial<Waits>,
): Promise<number> {
  const format = oneOf("format", flags.format ?? (flags.json ? "json" : "text"), ["text", "markdown", "junit", "json"]);
  if (flags.json && format !== "json") throw new UsageError(`give --json or --format ${format}, not both.`);
  const { warnings, ...request } = checkRequestOf(loadCatalog(), config, flags);
  const progress = new Progress(process.stderr, interruptSignal());
  for (const warning of warnings) progress.warn(warning);
  const answer = await runCheck({ ...request, waits }, progress)
    .catch((error) => (progress.signal.aborted ? undefined : Promise.reject(error)))
    .finally(() => progress.close());
  if (!answer) return EXIT.interrupted;
  if (format === "json") printJson(answer);
  else
    process.stdout.write(
      { text: checkText, markdown: checkMarkdown, junit: checkJunit }[format](answer, styleFor(process.stdout)),
    );
  return progress.signal.aborted ? EXIT.interrupted : STATUS[answer.outcome];
}
