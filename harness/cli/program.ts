import { Command, Option } from "commander";
import { declareReceiver } from "../../containers/protocols/aws/standalone/command.ts";
import { setVerbose } from "../log.ts";
import { harnessVersion } from "../version.ts";
import type { Waits } from "../waits.ts";
import { asRunFlags, withPipeBenchFlags } from "./pipebench.ts";
import { ACCEPT_LICENSE, collect, withCheckFlags, withRunFlags, withSelection } from "./shared-options.ts";

const RUN_STATUSES = "\nExit status: 0 all passed, 1 a fail, 2 bad usage, 3 a run not made, 130 interrupted.";

const examples = (...lines: string[]) => `\nExamples:\n${lines.map((line) => `  harness ${line}`).join("\n")}`;

/** Declares every command. Each is loaded only when it runs, so that `--help` stays quick. */
export function buildProgram(finish: (status: number) => void, waits?: Partial<Waits>): Command {
  const program = new Command("harness")
    .description("Weir benchmarks log pipelines, and verifies every event.")
    .version(harnessVersion())
    .enablePositionalOptions()
    .exitOverride()
    .addHelpText("after", examples("run --case ndjson_throughput", "help run"));

  withRunFlags(program.command("run"))
    .description("run cases against subjects, print the results and save them")
    .argument("[case...]", "the same as --case")
    .addHelpText(
      "after",
      examples(
        "run ndjson_throughput",
        "run --case ndjson_throughput --subject tenzir,reference --set parallel=1,8 --repeats 3",
        "run --case ndjson_latency --find-rate --max-p99 500ms",
        "run --case ndjson_throughput --config YOUR_TEMPLATE --variant tuned",
      ),
    )
    .addHelpText("after", RUN_STATUSES)
    .action(async (cases: string[], flags) => {
      const named = cases.length > 0 && { case: [...cases, ...(flags.case ?? [])] };
      finish(await (await import("./run.ts")).run({ ...flags, ...named }, waits));
    });

  withPipeBenchFlags(withRunFlags(program.command("test")))
    .description("the same as run, with PipeBench's flags")
    .addHelpText("after", examples("test -t tcp_to_tcp_performance -s vector", "test --all-tests --all-subjects"))
    .addHelpText("after", RUN_STATUSES)
    .action(async (flags) => finish(await (await import("./run.ts")).run(asRunFlags(flags), waits)));

  withCheckFlags(program.command("check"))
    .description("find out whether a config loses logs, by searching for faults that it does not survive")
    .argument(
      "[config]",
      "a shipper's config or Kubernetes manifests: a file, a folder, or - (default: the template of --subject)",
    )
    .option("--format <name>", "text, markdown, junit or json (default: text)")
    .option("--json", "the same as --format json")
    .addHelpText(
      "after",
      examples(
        "check fluent-bit.conf",
        "check manifests/ --ignore systemd --for 10m",
        "check fluent-bit.conf --rate 5k --outage 10m",
        "check new.conf --against old.conf",
        "check --subject ./my-shipper",
      ),
    )
    .addHelpText(
      "after",
      "\nExit status: 0 nothing found, 1 a failure, 2 bad usage, 3 it could not be checked, 130 interrupted.",
    )
    .action(async (config, flags) => finish(await (await import("./check.ts")).check(config, flags, waits)));

  program
    .command("list")
    .description("list the cases, the subjects, and which subject can do which case")
    .argument("[what]", "cases, subjects or coverage (default: the names of cases and subjects)")
    .option("--case <text>", "only the cases with this in their name, and the subjects that can do one")
    .option("-s, --subject <name|dir>", "only this subject, and the cases that it can do")
    .option("--type <type>", "only performance or correctness cases")
    .option("--source <name>", "only the cases with this source")
    .option("--sink <name>", "only the cases with this sink, or one whose name begins so")
    .option("--long", "describe each in full")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      examples("list", "list --source container-logs", "list coverage --subject vector", "list subjects --json"),
    )
    .action(async (what, flags) => finish((await import("./list.ts")).list(what, flags)));

  withSelection(program.command("config"))
    .description("print a subject's config for a case, with example addresses and folders")
    .addHelpText("after", examples("config --case ndjson_throughput --subject tenzir --set parallel=4"))
    .action(async (flags) => finish((await import("./config.ts")).config(flags)));

  program
    .command("new")
    .description("make a subject that runs, to change into your own")
    .argument("<what>", "subject")
    .argument("<name>", "its name, and that of its folder")
    .option("--out <dir>", "where that folder is made", "./containers/subjects")
    .addHelpText("after", examples("new subject my-shipper"))
    .action(async (what, name, flags) => finish((await import("./new.ts")).create(what, name, flags)));

  declareReceiver(program.command("receiver"));

  program
    .command("compare")
    .description("show subjects side by side, or look for regressions between two sets of results")
    .argument("<base>", "a results file or folder")
    .argument("[new]", "the results to judge against it; with two versions, BASE itself")
    .option("--format <name>", "table, markdown or json (default: table)")
    .option("--json", "the same as --format json")
    .option(
      "--metric <names>",
      "what to rank by or judge: throughput, cpu, memory, latency or dollars, or several with commas (default: throughput)",
      collect,
    )
    .option("--case <names>", "only these cases, with commas", collect)
    .option("--base-version <version>", "only BASE's rows of this version of the subject")
    .option("--new-version <version>", "only NEW's rows of this version of the subject")
    .option("--strict", "also exit 3 if a row is worse, but not significantly")
    .option("--allow-mismatch", "compare across hardware or case definitions")
    .addHelpText(
      "after",
      examples(
        "compare results",
        "compare results --base-version 6.18.1 --new-version 6.20.0",
        "compare before after --metric throughput,cpu,memory --strict --format markdown",
      ),
    )
    .addHelpText(
      "after",
      "\nExit status: 0 no regression, 1 a regression, 2 bad usage, 3 a row that could not be judged.",
    )
    .action(async (base, next, flags) => finish((await import("./compare.ts")).compare(base, next, flags)));

  program
    .command("validate")
    .description("check results, cases and subjects, as a pull request is checked")
    .argument("[path...]", "files or folders (default: ./results, ./cases and ./containers/subjects)")
    .option("--json", "print the findings as JSON")
    .addHelpText("after", examples("validate", "validate results/sample-2cpu containers/subjects/vector"))
    .addHelpText("after", "\nExit status: 0 no fault (warnings are allowed), 1 a fault, 2 bad usage.")
    .action(async (paths, flags) => finish((await import("./validate.ts")).validate(paths, flags, program)));

  program
    .command("reproduce")
    .description("run published rows again on this host, and say whether the results match")
    .argument("<file>", "a results file, which is never changed")
    .option("--case <name>", "only the rows of this case; several with commas", collect)
    .option("--set <name=values>", "only the rows with these values, such as parallel=1,4; repeatable", collect)
    .option("--profile <name>", "only the rows of this profile")
    .option("--runtime <name>", "only the rows of this runtime")
    .option("--subject-host <url>", "the subject's engine, for rows of the runtime swarm")
    .option("--variant <name>", "only the rows of this variant")
    .option("--subject-version <version>", "only the rows of this version, or unknown for those that name none")
    .option("--config <template>", "the template of --variant")
    .option("--binary <path>", "the local build that a row was run with")
    .option("--image <reference>", "where to get the subject's image, if not from its own repository")
    .option("--sample <file>", "the log lines that a row was run with", collect)
    .option("--accept-license", ACCEPT_LICENSE)
    .option("--repeats <count>", "runs for each row (default: as published, but 3 or more to judge a rate)")
    .option("--results <dir>", "where the new rows are saved", "./reproduced")
    .option("--strict", "exit 3 if a row is inconclusive")
    .option("--dry-run", "show the rows, their time and how this host differs, and run nothing")
    .option("--json", "print only the outcomes and both sides' rows, as JSON")
    .addHelpText(
      "after",
      examples("reproduce results/sample-2cpu/tenzir.json --case ndjson_throughput --set parallel=8"),
    )
    .addHelpText(
      "after",
      "\nExit status: 0 no row differs, 1 one does, 2 bad usage, 3 a run not made, 130 interrupted.",
    )
    .action(async (file, flags) => finish(await (await import("./reproduce.ts")).reproduce(file, flags)));

  program
    .command("serve")
    .description("show your results in a browser, on loopback")
    .option("--port <number>", "the port, or 0 for any free one (default: 4173)")
    .option("--results <dir>", "the results to show (default: ./results)")
    .addHelpText("after", examples("serve", "serve --results after --port 8080"))
    .action(async (flags) => finish(await (await import("./serve.ts")).serve(flags)));

  program
    .command("site")
    .description("write the results as a static site")
    .requiredOption("--out <dir>", "a folder that is new, empty, or an earlier --out")
    .option("--results <dir>", "the results to show (default: ./results)")
    .addHelpText("after", examples("site --out public"))
    .action(async (flags) => finish((await import("./site.ts")).site(flags)));

  program
    .command("calibrate")
    .description("measure how fast the harness itself is on this host, with no subject")
    .option("--sink <name>", "only this sink; several with commas", collect)
    .option("--source <name>", "only how fast the generator writes this source", collect)
    .option("--warmup <duration>", "load before each window (default: 3s)")
    .option("--duration <duration>", "each measured window (default: 2s)")
    .option("--repeats <count>", "rounds, of which the median is shown (default: 1)")
    .option("--workers <count>", "the receiver's processes; more than one shows its serial share (default: 1)")
    .option("--json", "print JSON")
    .addHelpText("after", examples("calibrate", "calibrate --sink tcp --repeats 5 --json"))
    .action(async (flags) => finish(await (await import("./calibrate.ts")).calibrate(flags)));

  program
    .command("doctor")
    .description("check what this host can run, and say how to fix what it cannot")
    .option("--subject-host <url>", "check the whole path to a second engine, and measure the link")
    .addHelpText("after", examples("doctor", "doctor --subject-host ssh://admin@10.0.0.2"))
    .action(async (flags) => finish(await (await import("./doctor.ts")).doctor(flags)));

  program
    .command("clean")
    .description("remove the containers and folders that earlier commands left behind")
    .option("--cache", "also remove downloads, logs and the images that Weir built", false)
    .option("--subject-host <url>", "on this second engine too")
    .addHelpText("after", examples("clean", "clean --cache"))
    .action(async (flags) => finish(await (await import("./clean.ts")).clean(flags)));

  for (const command of [program, ...program.commands]) {
    const verbose = new Option("--verbose", "log each step to stderr, and the stack of an internal error");
    command.addOption(verbose.helpGroup("Options:")).on("option:verbose", () => setVerbose(true));
  }

  return program;
}
