import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { streamChannel } from "../../containers/common/channel.ts";
import { ReceiverLink } from "./receiver-link.ts";

test("secrets are hidden in the receiver's examples and in its log", async () => {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const examples = [{ kind: "refused", what: "rule", received: "no group hunter2" }];
  streamChannel(stdin, stdout).answer({ ledgerReport: () => ({ examples }) });
  const helper = { stdin, stdout, exited: Promise.resolve({ status: 1 }), log: () => "bad hunter2" };
  const watchdog = { helperAnswerMs: 60_000, guard: (work) => work };
  const link = new ReceiverLink(helper, watchdog, (text) => text.replace("hunter2", "<secret>"));
  expect((await link.call("ledgerReport", [])).examples).toEqual([{ ...examples[0], received: "no group <secret>" }]);
  expect((await link.death).message).toMatch(/bad <secret>$/);
});
