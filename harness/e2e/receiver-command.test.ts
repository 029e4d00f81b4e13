import { describe, expect, test } from "vitest";
import { identityOf, stateOf } from "../runtime/owner.ts";
import { runCli, startCli } from "./cli.ts";

/** Writes events at these distances from now, with an SDK that is given no setting, and exits with the status given. */
const APP = `
import { CloudWatchLogs } from ${JSON.stringify(import.meta.resolve("@aws-sdk/client-cloudwatch-logs"))};
const [status, ...offsets] = process.argv.slice(2).map(Number);
const names = Object.keys(process.env).filter((name) => name.startsWith("AWS_ENDPOINT_URL"));
if (names.length !== 1 || !process.env.AWS_ENDPOINT_URL.startsWith("http://127.0.0.1:")) process.exit(99);
const logEvents = offsets.map((offset) => ({ timestamp: Date.now() + offset, message: "hi" }));
await new CloudWatchLogs().putLogEvents({ logGroupName: "app", logStreamName: "web", logEvents }).catch(() => {});
console.log("mine");
process.exitCode = status;`;
const env = { AWS_PROFILE: "production", AWS_ENDPOINT_URL_CLOUDWATCH_LOGS: "http://127.0.0.1:1" };

describe.concurrent("receiver -- COMMAND", () => {
  test.for([
    ["0 0 1000", 0, /stored 2 events from 1 write: 56 billed bytes.\nNo limit was broken/],
    ["0 1000 0", 1, /chronological order.*Limits broken: order \(1\)/s],
    ["7 1000 0", 7, /Limits broken/],
    ["0 0 9000000", 1, /Limits broken: tooNew \(1\)/],
  ])("node app.mjs %s exits with %i", async ([args, status, said], context) => {
    const result = await runCli(context, `receiver --log-group app --log-stream web -- node app.mjs ${args}`, {
      files: { "app.mjs": APP },
      env,
    });
    expect(result).toMatchObject({ status, stdout: "mine\n", stderr: expect.stringMatching(said) });
  });

  test.for([
    [["--", "no-such-program"], 127, /no such command/],
    [["--", "sh", "-c", "kill -TERM $$"], 143, /stored 0 events/],
    [["true"], 2, /put -- before/],
  ])("%j exits with %i", async ([args, status, said], context) => {
    expect(await runCli(context, ["receiver", ...args])).toMatchObject({ status, stderr: expect.stringMatching(said) });
  });

  test.for([
    ["SIGKILL", "sleep 60 & a=$!; env -i sleep 60 & b=$!; c=$(setsid sleep 60 >/dev/null & echo $!); echo $$ $a $b $c"],
    ["SIGTERM", "sleep 60 & echo $$ $!"],
  ])("%s leaves neither the command nor its children running", async ([signal, script], context) => {
    const { child, output } = startCli(context, ["receiver", "--", "sh", "-c", `${script}; wait`]);
    await context.expect.poll(() => output.stdout, { timeout: 30_000 }).toMatch(/\n/);
    const started = output.stdout.split(" ").map((pid) => identityOf(Number(pid)));
    expect(started).not.toContain(undefined);
    child.kill(signal);
    await context.expect.poll(() => started.map(stateOf), { timeout: 30_000 }).not.toContain("live");
  });
});
