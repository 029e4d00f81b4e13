import { nowMs } from "../../common/clock.ts";
import { TokenBucket } from "../../common/token-bucket.ts";
import type { OutputSpec } from "../../receiver/control.ts";
import { faultRefusal } from "../../receiver/serving/faults.ts";
import { serveHttp } from "../../receiver/serving/http-server.ts";
import { Refusal } from "../../receiver/serving/refusal.ts";
import type { SharedContext, SharedState, Sink, SinkContext } from "../../receiver/sink.ts";
import { AWS_FAULT_ANSWERS } from "../aws/errors.ts";
import { withCallerIdentity } from "../aws/sts.ts";
import { Account, type AccountSnapshot } from "./account.ts";
import { ANY_NAME_ACCOUNT, addNamedGroup } from "./any-name.ts";
import { callApi } from "./api/call.ts";
import { DELETE_STREAM, NAMES, type StreamAction } from "./destination.ts";
import { NEW_STREAMS_PER_SECOND } from "./limits.ts";
import { createMock } from "./server.ts";
import { noSuchStream, placeOf } from "./stream-names.ts";
import { endpointOf } from "./traits.ts";

const CREATE_QUOTA = { call: "CreateLogStream", perSecond: NEW_STREAMS_PER_SECOND, rule: "createStreamQuota" };

type ApiCall = { name: string; input: unknown; region: string };
/** `isDeleted` says that a timeline step deleted the trial's stream, and nobody has created it since. */
type Snapshot = { groups: AccountSnapshot; isDeleted: boolean };
type ApiOutcome =
  { answer?: object } | { refusal: Pick<Refusal, "status" | "rule" | "message" | "type" | "isMalformed"> };

function streamDeleted(): Refusal {
  const { status, message, type } = noSuchStream();
  return new Refusal(status, DELETE_STREAM, message, { type, mayRetry: true });
}

/** Writes are checked against a copy of the account. Every other call goes to the account itself. */
export function open({
  output,
  serviceTimeMs,
  needsPlacePerLane,
  tls,
  reader,
  nextFault,
  askShared,
}: SinkContext): Sink {
  const account = new Account(NAMES);
  let isDeleted = false;
  async function call(name: string, input: unknown, region: string): Promise<object | undefined> {
    if (output.acceptsAnyName) reader.note("apiCalls");
    const fault = await nextFault(name);
    const injected = fault && faultRefusal(fault, AWS_FAULT_ANSWERS);
    if (injected) {
      reader.note(injected.rule);
      throw injected;
    }
    const outcome = (await askShared({ name, input, region })) as ApiOutcome;
    if (!("refusal" in outcome)) return outcome.answer;
    const { status, rule, message, ...details } = outcome.refusal;
    if (rule === CREATE_QUOTA.rule) reader.note(rule);
    throw new Refusal(status, rule, message, details);
  }
  const mock = createMock({
    account,
    call,
    // As a fault, so that its refusals are told apart from those of a subject that names the wrong stream.
    nextFault: (...write) => (isDeleted ? { kind: "refusal", refusal: streamDeleted() } : nextFault(...write)),
    serviceTimeMs,
    destination: needsPlacePerLane ? { ...NAMES, stream: undefined } : NAMES,
    only: endpointOf(output.sink),
    entries: reader.entries,
    observer: reader,
    ...(output.acceptsAnyName && {
      account: ANY_NAME_ACCOUNT,
      destination: undefined,
      only: undefined,
      onAccepted: (endpoint) => reader.note(`via-${endpoint}`),
    }),
  });
  const update = (snapshot: Snapshot) => {
    account.restore(snapshot.groups);
    isDeleted = snapshot.isDeleted;
  };
  const handler = output.acceptsAnyName ? withCallerIdentity(mock, () => {}, { grantsRoles: true }) : mock;
  return { serve: serveHttp(handler, tls), handle: handler, update };
}

/** Holds the shared account. A call returns only once every worker has the change, as any may get the next write. */
export function share(output: OutputSpec, { publish, withdraw }: SharedContext<Snapshot>): SharedState {
  const account = new Account(NAMES);
  const creations = new TokenBucket(CREATE_QUOTA.perSecond);
  let published: Promise<unknown> | undefined;
  let isDeleted = false;
  const { group, stream } = NAMES;
  const streams = () => account.groups.get(group)?.streams;

  for (const name of output.acceptsAnyName?.resources ?? []) account.addGroup(name, { bearerEnabled: true });
  /** Where any name is accepted, a step deletes every stream, and they are back once any is. */
  const hasStream = () =>
    output.acceptsAnyName ? !isDeleted || account.streamCount > 0 : (streams()?.has(stream) ?? false);

  const places = () =>
    [...account.groups].flatMap(([group, { streams }]) =>
      [...streams.keys()].map((stream) => placeOf({ group, stream })),
    );

  function publishChange(): void {
    isDeleted &&= !hasStream();
    published = publish({ groups: account.snapshot(), isDeleted });
  }

  async function actOnStream(action: StreamAction): Promise<boolean> {
    const existed = hasStream();
    if (action === "delete") {
      isDeleted = existed;
      streams()?.delete(stream);
      if (output.acceptsAnyName) for (const each of account.groups.values()) each.streams.clear();
    }
    if (action === "create" && !existed) streams()?.set(stream, { createdAtMs: Date.now() });
    if (action !== "check") publishChange();
    await published;
    return existed;
  }

  async function answerCall({ name, input, region }: ApiCall): Promise<ApiOutcome> {
    try {
      if (name === CREATE_QUOTA.call && !creations.take(1, nowMs())) {
        throw new Refusal(400, CREATE_QUOTA.rule, "Rate exceeded", { type: "ThrottlingException" });
      }
      if (output.acceptsAnyName) addNamedGroup(account, name, input);
      const before = name.startsWith("Delete") ? places() : [];
      const answer = callApi(account, undefined, name, input, region);
      // The calls that change the account are those with an empty answer.
      if (!answer) publishChange();
      if (before.length > 0) {
        const left = new Set(places());
        await withdraw(
          before.filter((place) => !left.has(place)),
          "deletedBySubject",
        );
      }
      return { answer };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return { refusal: { ...error, message: error.message } };
    } finally {
      await published;
    }
  }

  return (request) => {
    const asked = request as ApiCall | { action: StreamAction };
    return "action" in asked ? actOnStream(asked.action) : answerCall(asked);
  };
}
