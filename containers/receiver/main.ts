import { helperChannel } from "../common/channel.ts";
import { watchOwnStalls } from "../common/usage.ts";
import { isWorker, runWorker } from "../common/worker-pool.ts";
import { loadServer, loadStandalone } from "../protocols/loaders.ts";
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
    prepareServer: async ({ name, address }) => (await loadServer[name]?.())?.prepare(address),
    inject: (injection) => receiver.inject(injection),
    injected: () => receiver.injected(),
    connections: () => receiver.connections,
    askSink: (question) => receiver.askSink(question),
    takeDown: (aimed) => receiver.takeDown(aimed),
    subjectStopped: ({ cause, lanes }) => receiver.subjectStopped(cause, lanes),
    allowRepeats: (allowance) => receiver.allowRepeats(allowance),
    forgetProbes: () => receiver.forgetProbes(),
    setService: (state) => receiver.services.set(state),
    actOnConnections: (act) => receiver.actOnConnections(act),
    addAddresses: () => receiver.listeners.addAddresses(),
    dropOldAddresses: () => receiver.dropOldAddresses(),
    setNameServer: ({ isDown }) => receiver.listeners.setNameServer(isDown),
    makeCertificate: () => receiver.makeCertificate(),
    showCertificate: () => receiver.showCertificate(),
    revokeKey: (id) => receiver.revokeKey(id),
    latestKeys: () => receiver.latestKeys(),
    mayBeDamaged: ({ from, to }) => receiver.mayBeDamaged(from, to),
    keptRecords: (from) => receiver.keptRecords(from),
    bringUp: () => receiver.bringUp(),
    stall: (stall) => receiver.stall(stall),
    begin: (window) => receiver.begin(window),
    ledgerReport: (lanes) => receiver.ledgerReport(lanes),
    usage: () => receiver.usage(),
  });
}

watchOwnStalls();
if (isWorker) runWorker(receiverWorker);
else if (process.argv.length > 2) await (await loadStandalone()).runStandalone();
else serveTrial();
