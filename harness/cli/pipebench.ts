import type { Command } from "commander";
import { UsageError } from "../errors.ts";
import type { RunFlags } from "../request/run-request.ts";
import { collect } from "./shared-options.ts";

interface TestFlags extends RunFlags {
  test?: string[];
  allTests?: boolean;
  version?: string;
  cleanup: boolean;
}

/** Adds PipeBench's names to a command that has the flags of `run`. */
export function withPipeBenchFlags(command: Command) {
  return command
    .option("-t, --test <name|file>", "the same as --case", collect)
    .option("--all-tests", "the same as --all-cases")
    .option("--version <version>", "the same as --subject-version")
    .option("--no-cleanup", "the same as --keep");
}

export function asRunFlags({ test, allTests, version, cleanup, ...flags }: TestFlags): RunFlags {
  if (version !== undefined && flags.subjectVersion !== undefined) {
    throw new UsageError("give --version or --subject-version, not both.");
  }
  return {
    ...flags,
    case: test ? [...test, ...(flags.case ?? [])] : flags.case,
    allCases: allTests ?? flags.allCases,
    subjectVersion: version ?? flags.subjectVersion,
    keep: flags.keep || !cleanup,
  };
}
