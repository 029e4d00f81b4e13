import { helperChannel } from "../common/channel.ts";
import { watchOwnStalls } from "../common/usage.ts";
import { isWorker, runWorker } from "../common/worker-pool.ts";
import type { ReceiverCalls, ReceiverNews } from "./control.ts";
import { Receiver } from "./receiver.ts";
import { receiverWorker } from "./worker.ts";

function serveTrial(): void {
  let receiver: Receiver;
  const harness = helperChannel<ReceiverNews, ReceiverCalls>();
  harness.answer({
    configure: (spec) => {
      receiver = new Receiver(spec);
      return receiver.listen((progress) => harness.tell("progress", progress));
    },
    inject: (injection) => receiver.inject(injection),
    injected: () => receiver.injected(),
    connections: () => receiver.connections,
    logStream: (action) => receiver.logStream(action),
    closePort: () => receiver.closePort(),
    subjectStopped: ({ cause, lanes }) => receiver.subjectStopped(cause, lanes),
    allowRepeats: (allowance) => receiver.allowRepeats(allowance),
    forgetProbes: () => receiver.forgetProbes(),
    openPort: () => receiver.openPort(),
    stall: (stalled) => receiver.stall(stalled),
    begin: (window) => receiver.begin(window),
    ledgerReport: (lanes) => receiver.ledgerReport(lanes),
    usage: () => receiver.usage(),
  });
}

watchOwnStalls();
if (isWorker) runWorker(receiverWorker);
else if (process.argv.length > 2) await (await import("../protocols/cloudwatch/standalone/main.ts")).runStandalone();
else serveTrial();
