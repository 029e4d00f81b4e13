import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../../../common/errors.ts";
import { DEFAULT_FLAGS, type Flags } from "./flags.ts";
import { durationMs, perSecond, port, share, sizeBytes, word } from "./values.ts";

const USUAL_PORT = 4599;
const EXAMPLES = `
Faults are evenly spaced over the writes, so the same requests meet the same faults each time.

With a command, the exit status is its own, or 1 if that was 0 and a limit was broken.

Examples:
  harness receiver --log-group app -- npm test
  harness receiver --stream app --bucket logs -- npm test
  harness receiver --port 4599 --log-group app --log-stream web --token secret
  harness receiver --port 4599 --tls-port 4600 --ca-file mock-ca.pem
  harness receiver --port 4599 --throttle 10% --outage 10s --outage-after 30s`;

function faultOption(flag: string, description: string): Option {
  return new Option(`${flag} [share]`, description).argParser(share).preset("100%");
}

/** Commander names the flag and its value only for an error of its own class. */
function withCommandersErrors(command: Command): Command {
  for (const option of command.options) {
    const parse = option.parseArg;
    if (!parse) continue;
    option.argParser((text, earlier) => {
      try {
        return parse(text, earlier);
      } catch (error) {
        throw error instanceof UsageError ? new InvalidArgumentError(error.message) : error;
      }
    });
  }
  return command;
}

function withMockFlags(command: Command): Command {
  return command
    .option("--port <port>", `the HTTP port; 0 picks a free one (default: ${USUAL_PORT}, or 0 with a command)`, port)
    .option("--host <address>", "where to listen", word, DEFAULT_FLAGS.host)
    .option("--log-group <name>", "a log group to create")
    .option("--log-stream <name>", "a log stream to create in it")
    .option("--token <token>", "the bearer token to accept; enables its use on that group", word)
    .option("--stream <name>", "a stream to create, in both Firehose and Kinesis")
    .option("--bucket <name>", "an S3 bucket to create")
    .option("--tls-port <port>", "also serve HTTPS, on this port", port)
    .option("--ca-file <path>", "where to write the throwaway CA that HTTPS clients must trust")
    .option("--access-key <id>", "with --secret-key: verify SigV4 signatures (default: any keys pass)", word)
    .option("--secret-key <secret>", "a made-up secret for --access-key", word)
    .option(
      "--memory-cap <size>",
      "for kept events; the oldest go first (default: 256MiB, or less if memory is short)",
      sizeBytes,
    )
    .addOption(
      new Option("--service-time <duration>", "hold the answer to each accepted write")
        .argParser(durationMs)
        .default(DEFAULT_FLAGS.serviceTime, "0ms"),
    )
    .option("--event-limit <size>", "the largest event, on all endpoints (default: each one's own)", sizeBytes)
    .optionsGroup("Faults:")
    .option("--rate-limit <count>", "throttle writes past this many a second; AWS allows 5000", perSecond)
    .addOption(faultOption("--throttle", "throttle this share of writes, such as 10%"))
    .addOption(faultOption("--error-500", "answer this share with 500"))
    .addOption(faultOption("--error-503", "answer this share with 503"))
    .addOption(faultOption("--reset", "store this share, then reset the connection"))
    .option("--slow <duration>", "answer writes this much later, such as 2s", durationMs)
    .option("--slow-share <share>", "how many are slow (default: all that meet no other fault)", share)
    .option("--outage <duration>", "close the ports once, for this long", durationMs)
    .option("--outage-after <duration>", "when the outage begins (default: 5s after the start)", durationMs);
}

/** The mock alone, as `harness receiver` and as the Compose service. The mock is loaded only when it runs. */
export function declareReceiver(command: Command): Command {
  return withCommandersErrors(withMockFlags(command))
    .description(
      "serve the mocks of CloudWatch Logs, S3, Firehose and Kinesis alone, until Ctrl-C or for as long as a command runs",
    )
    .usage("[options] [-- command...]")
    .argument("[command...]", "runs with AWS_ENDPOINT_URL, a region and dummy keys set")
    .addHelpText("after", EXAMPLES)
    .action(async (words: string[], flags: Omit<Flags, "port">) => {
      try {
        if (words.length === 0) return await (await import("./serve.ts")).serve({ port: USUAL_PORT, ...flags });
        if (process.argv.at(-words.length - 1) !== "--")
          throw new UsageError(`put -- before a command: receiver -- ${words[0]}`);
        process.exitCode = await (await import("./wrap.ts")).wrap({ port: 0, ...flags }, words);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        command.error(`error: ${error.message}`);
      }
    });
}
