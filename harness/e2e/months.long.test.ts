// The faults of a shipper that has run for months: for each, a shipper with the bug, and correct ones that a case might wrong.
// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the edits quote source code.
import { describe, expect, test } from "vitest";
import { whyNoBubblewrap } from "../runtime/process/bubblewrap.ts";
import { engineMissing } from "../runtime/testing/missing.ts";
import { skipIfMissing } from "./needs.ts";
import { runCase } from "./one-case.ts";
import { referenceWith } from "./planted.ts";

const once = (file, call) => [file, call, `(globalThis.kept ??= ${call})`];
const onAnswer = (code) => ["sinks/post.ts", "last = status;", `last = status; ${code};`];
const onAgent = (options) => ["sinks/post.ts", "keepAlive: true,", `keepAlive: true, ${options},`];
const onContainerGone = (code) => [
  "sources/containers.ts",
  "if (isDone) containers.delete(name);",
  `if (isDone) { containers.delete(name); ${code}; }`,
];
const onClose = (to) => ["sources/containers.ts", "closeSync((this.#files.shift() as OpenFile).descriptor)", to];
const onFullDisk = (to) => ["disk-queue.ts", "return false;", to];
const FIRST_CA = once("sinks/post.ts", "readFileSync(caFile)");
const LOST = /lost/;

/** What the shipper does, the case, its reason, and the edits to `reference`. */
const BUGS = [
  [
    "keeps deleted files open",
    "container_logs_leak",
    /leaks.*descriptors.*deleted files/,
    onClose("this.#files.shift()"),
  ],
  [
    "keeps a buffer for each container",
    "container_logs_leak",
    /leaks.*its memory went/,
    onContainerGone("(globalThis.kept ??= []).push(Buffer.alloc(200_000, 1))"),
  ],
  [
    "cannot read damaged offsets",
    "container_logs_power_cut",
    /exited with status 1/,
    ["sources/offsets.ts", "} catch {", '} catch (error) { if (error.code !== "ENOENT") throw error;'],
  ],
  ["discards what the disk has no room for", "disk_buffer_full_disk", LOST, onFullDisk("return true;")],
  [
    "drops a request on a connection that was closed",
    "cloudwatch_idle_connection",
    LOST,
    [
      "sinks/post.ts",
      "sending.end(body);",
      'sending.on("socket", (socket) => socket.on("end", () => { globalThis.stale = true; })); sending.end(body);',
    ],
    ["sinks/post.ts", "let last = 0;", "let last = 0; if (globalThis.stale) { globalThis.stale = false; return 0; }"],
  ],
  [
    "has no timeout",
    "cloudwatch_idle_connection",
    /idle connection went silent/,
    ["sinks/post.ts", "timeout: timeoutMs, ", ""],
  ],
  [
    "looks its sink up once",
    "cloudwatch_address_change",
    /moved to a new address/,
    onAgent(
      'lookup: (name, options, done) => void (globalThis.kept ??= require("node:dns").promises.lookup(name, { all: true })).then((all) => done(null, all))',
    ),
  ],
  [
    "drops a batch when a look-up fails",
    "cloudwatch_address_change",
    LOST,
    ["sinks/retry.ts", "console.error(String(error))", 'error.syscall === "getaddrinfo"'],
  ],
  [
    "reads its keys once",
    "cloudwatch_credential_rotation",
    LOST,
    once("sinks/credentials.ts", "keysInFile(env.AWS_SHARED_CREDENTIALS_FILE)"),
  ],
  [
    "assumes its role once",
    "cloudwatch_role_renewal",
    /got no new ones/,
    ["sinks/credentials.ts", " || Date.now() > role.expiresAtMs - EARLY_MS", ""],
  ],
  ["reads its CA once", "cloudwatch_certificate_renewal", LOST, FIRST_CA],
  [
    "needs JSON in an answer",
    "http_odd_answers",
    /duplicates arrived/,
    onAnswer("if (status === 200) JSON.parse(answer)"),
  ],
  [
    "gives up on a long answer",
    "http_odd_answers",
    /duplicates arrived/,
    onAnswer("if (answer.length > 65_536) return false"),
  ],
  [
    "drops a batch whose error is not JSON",
    "http_odd_answers",
    /answered 502 in HTML/,
    onAnswer("if (status === 502) return true"),
  ],
  [
    "sends a request that got 413 for ever",
    "http_odd_answers",
    /still being sent whole/,
    onAnswer("if (status === 413) return false"),
  ],
  [
    "never ends a reload that comes in a retry",
    "reload_in_retry",
    /did not show the changed config/,
    onAnswer("globalThis.isRetrying = status !== 200"),
    ["main.ts", '"SIGHUP", () =>', '"SIGHUP", () => globalThis.isRetrying ||'],
  ],
  [
    "hangs at a second SIGHUP",
    "reload_in_retry",
    /had not begun to forward events again/,
    [
      "main.ts",
      'process.once("SIGTERM"',
      'process.on("SIGHUP", () => { if (Date.now() - globalThis.last < 500) { setInterval(() => {}, 1000); for (const stop of stops) stop(); } globalThis.last = Date.now(); });\nprocess.once("SIGTERM"',
    ],
  ],
  [
    "sends half a line",
    "file_partial_lines",
    /corrupted|lost/,
    ["sources/files.ts", "isFinished && whole.end", "whole.end"],
  ],
  [
    "stops at zero bytes",
    "file_partial_lines",
    LOST,
    ["sources/files.ts", "if (!id) return false;", "if (!id || pastZeros(file) > 0) return false;"],
  ],
  [
    "waits for a line end for ever",
    "file_last_line",
    /^2 of .* lost/,
    ["sources/files.ts", "isFinished && whole.end", "false && whole.end"],
  ],
  [
    "knows a file by its first line",
    "file_same_header",
    /lost|corrupted|unexpected/,
    ["sources/offsets.ts", "/^(#.*\\n|\\n)*[^#\\n].*\\n/", "/^.*\\n/"],
  ],
  [
    "joins the last part of a dead container to the next one's first line",
    "container_logs_churn",
    /corrupted/,
    [
      "sources/containers.ts",
      "this.#streams = { stdout: stream(), stderr: stream() };",
      'this.#streams = (globalThis.pods ??= {})[link.replace(/-\\w+\\.log$/, "")] ??= { stdout: stream(), stderr: stream() };',
    ],
  ],
  [
    "closes a rotated file before the runtime has",
    // The gap is 50 ms, which a busy host may let the shipper sleep through, so it gets many.
    {
      source: "container-logs",
      params: { rate: "1k", lanes: 2 },
      timeline: Array(12).fill({ do: "rotate", after: "700ms" }),
    },
    LOST,
    ["sources/containers.ts", "const POLL_MS = 100;", "const POLL_MS = 5;"],
    [
      "sources/containers.ts",
      "this.#files.length > 1 ||",
      "this.#files.length > 1 || !statSync(this.#link, { throwIfNoEntry: false }) ||",
    ],
    ["sources/containers.ts", "if (isDone) containers.delete(name);", ""],
    ["sources/containers.ts", "const rotated = known ?", "const rotated = true ?"],
  ],
  [
    "takes a local time for UTC",
    "container_logs_local_time",
    /outside its window/,
    [
      "sources/containers.ts",
      'const at = line.indexOf(" ");',
      'const at = line.indexOf(" "); globalThis.atMs = Date.parse(`${line.slice(0, 19)}Z`);',
    ],
    ["sinks/cloudwatch.ts", "const timeMs = Date.now();", "const timeMs = globalThis.atMs;"],
  ],
];

/** What the shipper does, the case, what the run then says, and the edits. */
const HABITS = [
  [
    "closes a deleted file 12 s later",
    "container_logs_leak",
    /files came and went/,
    onClose("setTimeout(closeSync, 12_000, this.#files.shift().descriptor)"),
  ],
  [
    "fills a cache of a fixed size",
    "container_logs_leak",
    /files came and went/,
    onContainerGone(
      "(globalThis.kept ??= [])[(globalThis.gone = (globalThis.gone ?? 0) + 1) % 300] ??= Buffer.alloc(200_000, 1)",
    ),
  ],
  ["drops a request that got 413", "http_odd_answers", /"notRetried"/, ["sinks/open.ts", "lines.length === 1", "true"]],
  [
    "leaves the zero bytes before a line",
    "file_partial_lines",
    /zero bytes/,
    ["sources/files.ts", "?? pastZeros(file)", "?? 0"],
  ],
];

const put = { type: "correctness", sink: "cloudwatch-put", params: { rate: 200 }, delivery: "at-least-once" };
/** These lose nothing, as their input is still there when they start again. */
const REPORTED = [
  [
    "reads its CA once",
    { source: "file", features: ["tls"], timeline: [{ do: "renew-certificate" }] },
    /did not use the new CA/,
    FIRST_CA,
  ],
  [
    "exits on a full disk",
    { source: "http", features: ["disk-buffer"], timeline: [{ do: "disk-full", after: "1s", for: "2s" }] },
    /exited with status 1 while its disk was full/,
    onFullDisk("process.exit(1);"),
  ],
];

const OF_REFERENCE = [
  "container_logs_leak",
  "container_logs_power_cut",
  "container_logs_local_time",
  "cloudwatch_idle_connection",
  "cloudwatch_address_change",
  "cloudwatch_credential_rotation",
  "cloudwatch_role_renewal",
  "cloudwatch_certificate_renewal",
];
const IN_DOCKER = [...OF_REFERENCE.filter((name) => !/local_time|idle/.test(name)), "disk_buffer_full_disk"];

/** Each step on a source or a sink that no built-in case has it on. */
const ELSEWHERE = {
  "turnover of plain files": { source: "file", sink: "http", timeline: [{ do: "turnover" }] },
  "a split line and an idle close on TCP": {
    source: "tcp",
    sink: "tcp",
    timeline: [{ do: "split-line", delay: "500ms" }, { do: "idle-close", delay: "500ms" }, { do: "address-change" }],
  },
  "a proxy and new keys at S3": {
    source: "tcp",
    sink: "s3",
    timeline: [{ do: "proxy-error" }, { do: "rotate-keys", delay: "0s" }],
  },
  "a role and a certificate at Kinesis": {
    source: "tcp",
    sink: "kinesis",
    features: ["tls"],
    timeline: [{ do: "renew-role" }, { do: "renew-certificate" }],
  },
  "an idle close in gRPC": { source: "tcp", sink: "otlp-grpc", timeline: [{ do: "idle-close", delay: "500ms" }] },
};

/** For a pass, which the other waits do not delay. A busy host could outlast shorter ones. */
const PATIENT = { roleKeysMs: 8000, tooLargeMs: 4000 };
const SHORT = { quietMs: 4000, drainMs: 12_000, unansweredMs: 14_000, graceMs: 2000, reloadMs: 4000, renewalMs: 5000 };
const WAITS = { ...PATIENT, ...SHORT, leakMs: 15_000 };

async function run(context, testCase, edits, { waits = WAITS, runtime = "process" } = {}) {
  skipIfMissing(context, runtime === "docker" ? await engineMissing() : whyNoBubblewrap());
  const isBuiltIn = typeof testCase === "string";
  return runCase(context, isBuiltIn ? `${testCase}_correctness` : "case.yaml", {
    subject: edits ? await referenceWith(context, edits) : "reference",
    files: isBuiltIn ? {} : { "case.yaml": JSON.stringify({ name: "own", ...put, ...testCase }) },
    runtime,
    waits,
  });
}

describe.concurrent("a shipper", () => {
  test.for(BUGS)("that %s fails", async ([, name, reason, ...edits], context) => {
    const { row, said } = await run(context, name, edits);
    expect(row.verdict, said).toBe("fail");
    expect(row.reasons).toContainEqual(expect.stringMatching(reason));
  });

  test.for(HABITS)("that %s passes %s", async ([, name, evidence, ...edits], context) => {
    const { row, said, run: record } = await run(context, name, edits, { waits: PATIENT });
    expect(row.verdict, said).toBe("pass");
    expect(JSON.stringify([record.timeline, record.notes])).toMatch(evidence);
  });

  test.for(REPORTED)(
    "that %s, and loses nothing, passes with a remark",
    async ([, keys, remark, ...edits], context) => {
      const { row, said, run: record } = await run(context, keys, edits);
      expect(row.verdict, said).toBe("pass");
      expect(record.timeline[0].remark).toMatch(remark);
    },
  );
});

describe.concurrent("reference passes", () => {
  const expectPass = ({ row, said }) => expect(row.verdict, said).toBe("pass");
  test.for(OF_REFERENCE)("%s", async (name, context) => expectPass(await run(context, name, null, { waits: PATIENT })));
  test.for(IN_DOCKER)("%s in Docker", async (name, context) =>
    expectPass(await run(context, name, null, { waits: PATIENT, runtime: "docker" })),
  );
  test.for(Object.entries(ELSEWHERE))("%s", async ([, keys], context) =>
    expectPass(await run(context, keys, null, { waits: PATIENT })),
  );
});
