import { CommanderError } from "commander";
import { EXIT, messageOf, RunError, stackOf, UsageError } from "../errors.ts";
import { isVerbose } from "../log.ts";
import { oneLine, printable } from "../results/printable.ts";
import type { Waits } from "../waits.ts";
import { buildProgram } from "./program.ts";

function statusFor(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.passed : EXIT.usage;
  if (error instanceof UsageError || error instanceof RunError) {
    console.error(`error: ${printable(error.message)}`);
    return error instanceof UsageError ? EXIT.usage : EXIT.notRun;
  }
  // The error of a write to an open file names no path.
  if (/^(ENOSPC|EDQUOT)$/.test(`${(error as NodeJS.ErrnoException | undefined)?.code}`)) {
    console.error(
      `error: ${printable(messageOf(error))}. Free some disk space, or set TMPDIR to a folder that has some.`,
    );
    return EXIT.notRun;
  }
  // A file system error, such as a missing or forbidden folder, is not a bug.
  if (error instanceof Error && "syscall" in error && "path" in error) {
    console.error(`error: ${printable(error.message)}. Check that path and its permissions.`);
    return EXIT.notRun;
  }
  console.error(
    isVerbose()
      ? `This is a bug in Weir. Please report it, with these lines:\n${printable(stackOf(error))}`
      : `internal error: ${oneLine(messageOf(error))}. This is a bug in Weir: rerun with --verbose, and report the output.`,
  );
  return EXIT.notRun;
}

// A closed pipe (as with `head`) or a closed terminal must not end a sweep or its clean-up.
for (const output of [process.stdout, process.stderr]) {
  output.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || error.code === "EIO" || output === process.stderr) return;
    process.exitCode = statusFor(new RunError(`the output cannot be written: ${error.message}`));
  });
}

// Node's own status for this is 1, which scripts read as a subject's failure.
process.on("uncaughtException", (error) => process.exit(statusFor(error)));

function finish(status: number): void {
  process.exitCode ||= status;
  // An open connection to an unreachable host would keep the process alive for many minutes.
  process.stdout.write("", () => setTimeout(() => process.exit(), 2000).unref());
}

/** Runs the command line. Only tests give `waits`. */
export async function main(waits?: Partial<Waits>): Promise<void> {
  await buildProgram(finish, waits)
    .parseAsync()
    .catch((error) => finish(statusFor(error)));
}
