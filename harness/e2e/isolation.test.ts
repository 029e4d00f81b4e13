import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { runCli } from "./cli.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";

const PLAIN = join(import.meta.dirname, "own-config");
const REFERENCE = join(import.meta.dirname, "../../containers/subjects/reference/config.json.liquid");
const CASE = { name: "one", source: "tcp", sink: "cloudwatch-put", params: { rate: 100, lanes: 1 } };

describe.concurrent("a template given with --config", () => {
  test.for(["process", "docker"])(
    "reaches no port, file or variable of the host in the %s runtime",
    async (runtime, context) => {
      skipIfMissing(context, runtime === "docker" ? await engineMissing() : whyNoBubblewrap());
      let connections = 0;
      const other = createServer(() => connections++).listen(0, "127.0.0.1");
      await once(other, "listening");
      context.onTestFinished(() => other.close());
      const mine = join(folderWith({ "state.db": "mine" }, context.onTestFinished), "state.db");
      const template = {
        listen: ":{{ source.port }}",
        url: "{{ sink.url }}",
        group: "{{ sink.group }}",
        alsoTo: other.address().port,
        touch: [mine],
        say: "$PASSWORD {{ PASSWORD | default: '' }} {{ env.PASSWORD | default: '' }}",
      };
      const files = { "mine.liquid": JSON.stringify(template), "one.yaml": JSON.stringify(CASE) };
      const flags = `--config mine.liquid --variant mine --runtime ${runtime} --warmup 0s --duration 1s --json`;
      const { stdout, stderr, rows } = await runCli(
        context,
        ["run", "--case", "one.yaml", "--subject", PLAIN, ...flags.split(" ")],
        { files, env: { PASSWORD: "swordfish" }, emptyCache: true },
      );
      expect([connections, readFileSync(mine, "utf8")]).toEqual([0, "mine"]);
      const [{ events, cpuSeconds, memoryPeakBytes }] = rows[0].runs;
      expect([events.sent, events.lost, cpuSeconds], stderr).toEqual([100, 0, expect.any(Number)]);
      // That of Node, and not only of bubblewrap around it.
      expect(memoryPeakBytes).toBeGreaterThan(20e6);
      expect(stdout).not.toContain("swordfish");
    },
  );

  test.for(["sighup_correctness", "disk_buffer_crash_correctness", "file_rotate_create_correctness"])(
    "passes %s in its sandbox",
    async (name, context) => {
      skipIfMissing(context, whyNoBubblewrap());
      const { run, said } = await runCase(context, name, { flags: ["--config", REFERENCE, "--variant", "mine"] });
      expect(run.verdict, said).toBe("pass");
    },
  );
});
