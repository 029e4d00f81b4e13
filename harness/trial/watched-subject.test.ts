import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { streamChannel } from "../../containers/common/channel.ts";
import { Watchdog } from "./watchdog.ts";
import { WatchedSubject } from "./watched-subject.ts";

test("a subject that is started again leaves no collector of its last start running", async () => {
  const never = new Promise(() => {});
  const helpers = [];
  async function startCollector() {
    const helper = { stdin: new PassThrough(), stdout: new PassThrough(), exited: never };
    streamChannel(helper.stdin, helper.stdout).answer({ watch() {} });
    helpers.push(helper);
    return { helper, target: {} };
  }
  const environment = { startSubject: async () => ({ exited: never, startCollector }) };
  const subject = new WatchedSubject(environment, new Watchdog(new AbortController().signal));
  await subject.start({});
  await subject.attachCollector();
  await subject.startAgain();
  expect(helpers.map(({ stdin }) => stdin.writableEnded)).toEqual([true, false]);
});
