import type { RequestListener } from "node:http";
import { resetSocket } from "../../../common/reset-socket.ts";
import { Codec } from "../../../events/wasm/codec.ts";
import { Entries } from "../../../receiver/entries.ts";
import { faultRefusal } from "../../../receiver/serving/faults.ts";
import type { Refusal } from "../../../receiver/serving/refusal.ts";
import { Account } from "../../cloudwatch/account.ts";
import { callApi } from "../../cloudwatch/api/call.ts";
import { EventStore } from "../../cloudwatch/api/store.ts";
import { LIMITS } from "../../cloudwatch/limits.ts";
import { createMock } from "../../cloudwatch/server.ts";
import { AWS_FAULT_ANSWERS } from "../errors.ts";
import { verifySignature } from "../sigv4.ts";
import { withCallerIdentity } from "../sts.ts";
import { faultShares, spaceEvenly, withQuota } from "./faults.ts";
import type { Flags } from "./flags.ts";
import { memoryCapOf } from "./memory-cap.ts";
import { otherServices } from "./other-services.ts";
import { formatSize } from "./output.ts";
import { Timeline } from "./steps.ts";
import { Tally } from "./tally.ts";
import type { LogEvent, MockReport } from "./types.ts";

/** A body is split and judged with no wait between, so all the mocks of a process can share this. */
let entries: Entries | undefined;

/** All that a reset replaces. A write that is being held stays with the state in which it arrived. */
function newState(flags: Flags, say: (text: string) => void) {
  entries ??= new Entries(new Codec({ seed: 0, forms: [], probe: 0, schedule: new Uint8Array() }));
  const { accessKey: accessKeyId, secretKey: secretAccessKey } = flags;
  const keys = accessKeyId && secretAccessKey ? { accessKeyId, secretAccessKey } : undefined;
  const account = new Account({ group: flags.logGroup, stream: flags.logStream, token: flags.token });
  const capBytes = memoryCapOf(flags);
  const store = new EventStore(capBytes, () =>
    say(`the kept events have reached ${formatSize(capBytes)}, so the oldest now go. --memory-cap raises that.`),
  );
  const tally = new Tally(say);
  const timeline = new Timeline(() => {
    for (const [group, { streams }] of account.groups) {
      for (const stream of streams.keys()) store.drop({ group, stream });
      streams.clear();
    }
  });
  const steadyFault = withQuota(flags.rateLimit ?? Infinity, spaceEvenly(faultShares(flags)));
  const onRefusal = (what: string, refusal: Refusal) => tally.refused(what, refusal);
  const mock = createMock({
    account,
    entries,
    observer: tally,
    serviceTimeMs: flags.serviceTime,
    eventBytes: Object.fromEntries(Object.keys(LIMITS).map((endpoint) => [endpoint, flags.eventLimit])),
    async call(name, input, region) {
      const fault = timeline.nextFault(name);
      if (fault) throw faultRefusal(fault, AWS_FAULT_ANSWERS);
      return callApi(account, store, name, input, region);
    },
    keep(destination, events) {
      tally.stored(events);
      // The stream may have been deleted while the answer was held.
      if (account.groups.get(destination.group)?.streams.has(destination.stream)) store.keep(destination, events);
    },
    verifySignature: keys && ((request, chunks) => verifySignature(keys, request, chunks)),
    nextFault: () => timeline.nextFault() ?? steadyFault(),
    onRefusal,
  });
  const nextFault = (kind?: string) => (kind ? timeline.nextFault(kind) : (timeline.nextFault() ?? steadyFault()));
  const others = otherServices(flags, { entries, tally, keys, say, nextFault });
  const logs = withCallerIdentity(mock, onRefusal);
  const handle: RequestListener = (request, response) => (others.listenerFor(request) ?? logs)(request, response);
  return { store, others, tally, timeline, handle };
}

/** The mock with a store and a test's controls, and with nothing that verifies events. */
export function createService(flags: Flags, say: (text: string) => void) {
  let state = newState(flags, say);
  const handle: RequestListener = (request, response) =>
    state.timeline.isDown ? resetSocket(request.socket) : state.handle(request, response);
  return {
    handle,
    report: (): MockReport => structuredClone(state.tally.report),
    faults: (steps: unknown): void => state.timeline.add(steps),
    events: (): LogEvent[] =>
      state.store.all().map(({ group, stream, timestamp, message }) => ({
        logGroupName: group,
        logStreamName: stream,
        timestamp,
        message,
      })),
    records: () => state.others.records(),
    objects: () => state.others.objects(),
    reset(): void {
      state = newState(flags, say);
    },
  };
}

export type Service = ReturnType<typeof createService>;
