import { plural } from "../../common/counts.ts";
import { perTerabyte, priceSource } from "../aws/prices.ts";
import type { Destination, DestinationStep } from "../traits.ts";
import { NEW_STREAMS_PER_SECOND } from "./limits.ts";

/** The group, stream and token that every trial's mock is given. */
export const NAMES = { group: "weir", stream: "events", token: "ACWLweir-dummy-token" };

export const DELETE_STREAM = "delete-stream";
/** The shared state answers each with whether the stream existed before. */
export type StreamAction = "delete" | "create" | "check";

const GROUP = /group\w*["']?\s*[:= ]\s*["']?([\w./#-]+)/gi;

const deleteStream: DestinationStep = {
  description:
    "The log stream is deleted. Unless the subject creates it again, the harness does, `delay` after the first refused write.",
  async run({ ask, notes, poll, patienceMs }, { delay }) {
    const existedBefore = async (action: StreamAction) => (await ask({ action })) === true;
    const refusals = async () => (await notes())[DELETE_STREAM] ?? 0;
    const isBack = () => existedBefore("check");
    const before = await refusals();
    await existedBefore("delete");
    if (await poll(patienceMs(), async () => (await refusals()) > before || isBack())) await poll(delay, isBack);
    const wasBack = await existedBefore("create");
    const refused = (await refusals()) - before;
    return {
      confirmed: wasBack || refused > 0,
      evidence: `${plural(refused, "request")} found no stream, and the ${wasBack ? "subject" : "harness"} created it again`,
    };
  },
};

export const destination = {
  title: "CloudWatch",
  hosts: ["logs.us-east-1.amazonaws.com"],
  awsService: "logs",
  resourcesIn: (text, env) => [
    ...new Set(Array.from(text.matchAll(GROUP), ([, name = ""]) => name)),
    ...Object.entries(env).flatMap(([name, value]) => (/group/i.test(name) ? value : [])),
  ],
  variables: NAMES,
  // Of the Standard class.
  price: { dollarsPerTerabyte: perTerabyte(0.5), listed: "$0.50 a GiB", source: priceSource("CloudWatch") },
  newPlacesPerSecond: NEW_STREAMS_PER_SECOND,
  calls: ["CreateLogStream"],
  steps: { [DELETE_STREAM]: deleteStream },
  words: {
    notes: {
      [DELETE_STREAM]: "requests refused while the log stream was deleted",
      tooOld: "events too old",
      tooNew: "events too new",
      spanOver24Hours: "requests that spanned over 24 h",
      otherStream: "requests to another log stream of the right group",
      createStreamQuota: "calls of CreateLogStream throttled for its quota",
    },
    losses: {
      deletedBySubject: "were stored, until the subject deleted their log stream or group",
      outsideTimeWindow: "were dropped by the sink, as their time was outside its window",
    },
    changes: {
      misdirected: "They were stored in another log group.",
      sharedStream: "They were stored in another container's log stream.",
    },
  },
} satisfies Destination;
