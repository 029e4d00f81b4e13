import type { Command } from "commander";

export const ACCEPT_LICENSE = 'accept the licence of each subject that asks for it ("harness list subjects")';

const SAMPLE = "send your own log lines: a file, plain or gzipped, or - for stdin";
export const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** The flags that decide what a subject's config holds. */
export function withSelection(command: Command): Command {
  return command
    .option("--case <name|file>", "a case; several with commas", collect)
    .option("-s, --subject <name|dir>", "a subject; several with commas (default: the case's own)", collect)
    .option("--set <name=values>", "a parameter's values, such as parallel=1,4 or parallel=1..8; repeatable", collect)
    .option(
      "--subject-version <version>",
      "another version of the subject; for run, several with commas, to compare them",
    )
    .option("--config <template>", "your own config template for the subject")
    .option("--sample <file>", SAMPLE, collect);
}

export function withRunFlags(command: Command): Command {
  return withSelection(command)
    .option("--variant <name>", "the name under which the rows of --config are kept")
    .option("--all-cases", "every case")
    .option("--type <type>", "only performance or correctness cases; alone, all of them")
    .option("--all-subjects", "every subject, continuing past those that are not available")
    .option("--accept-license", ACCEPT_LICENSE)
    .option("--profile <name>", "quick, or publish for long windows and 5 repeats (default: quick)")
    .option("--warmup <duration>", "load before the window, such as 1s; makes the profile custom")
    .option("--duration <duration>", "the measured window, such as 5s; makes the profile custom")
    .option("--repeats <count>", "runs for each row")
    .option("--seed <number>", "decides the events and the order of repeats (default: 1)")
    .option("--find-rate", "search for the highest fixed rate that the subject sustains")
    .option("--max-p99 <duration>", "the p99 latency that --find-rate allows (default: 2s)")
    .option("--image <reference>", "another image of the subject")
    .option("--binary <path>", "a local build of the subject")
    .option("--runtime <name>", "auto, docker or process (default: auto)")
    .option(
      "--subject-host <url>",
      "run the subject on another engine of this Swarm: ssh://, tcp://, unix:// or a context",
    )
    .option("--cpu-limit <cpus>", "the subject's CPU quota, such as 1.5")
    .option("--mem-limit <size>", "the subject's memory limit, such as 2g")
    .option("--workers <count>", "processes for the generator and for the receiver (default: based on their CPUs)")
    .option("--hardware <id>", "the folder for this machine's results (default: its EC2 tier, or its CPU)")
    .option("--results <dir>", "where results are saved (default: ./results)")
    .option("--submitted-by <name>", "who ran it, for results that will be published")
    .option("--vendor", "label the rows as run by the subject's maker or seller")
    .option("--resume", "run only what --results lacks, after a sweep was cut short")
    .option("--dry-run", "show the trials and the time they will take, and run nothing")
    .option("--keep", "leave containers, configs and logs behind, and say where")
    .option("--json", "print only the rows, as JSON");
}

export function withCheckFlags(command: Command): Command {
  return command
    .option("-s, --subject <name|dir>", "the shipper, if Weir cannot tell")
    .option("--workload <name>", "the one to check, in manifests that have several shippers")
    .option("--source <kind>", "corrects an input, as tcp:5140 or file:/var/log/app/*.log")
    .option("--sink <name>", "where a template sends (default: PutLogEvents, if it can)")
    .option("--binary <path>", "a local build of the shipper")
    .option("--image <reference>", "another image of the shipper")
    .option("--subject-version <version>", "another release of the shipper")
    .option("--env <name=value>", "a variable for the shipper; NAME alone passes on yours; repeatable", collect)
    .option("--file <path=local>", "a file that the config names, and where you have it; repeatable", collect)
    .option("--sample <file>", SAMPLE, collect)
    .option("--expect <file>", "which lines of the sample are dropped or arrive, and what no output may hold")
    .option("--ignore <name>", "accept that this input or output is not checked; repeatable", collect)
    .option("--allow <fault>", "accept the failures after this fault, such as kill; repeatable", collect)
    .option(
      "--for <duration>",
      "how long to search, after the core faults (default: until 4m after the start); in a sizing, the longest outage that is run (default: 60s)",
    )
    .option("--rate <events/s>", "size the config for this rate, such as 5k, in place of a search (default: 1k)")
    .option("--outage <duration>", "size the config for an outage this long (default: 10m)")
    .option("--against <config>", "report only how the config differs from this older one")
    .option("--against-version <version>", "the same, from this release of the shipper")
    .option("--against-binary <path>", "the same, from this local build")
    .option("--bail", "end the check at its first failure")
    .option("--seed <number>", "decides the events and the random timelines (default: 1)")
    .option("--case <file>", "run only this case, in place of a search")
    .option(
      "--out <dir>",
      "where the case of each failure, a page that charts them, and the patch are written (default: ./weir-check)",
    )
    .option("--runtime <name>", "auto, docker or process (default: auto)")
    .option("--accept-license", ACCEPT_LICENSE);
}
