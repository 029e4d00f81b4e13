import type { IncomingMessage } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { nowMs } from "../../common/clock.ts";
import type { Entries } from "../entries.ts";
import { discard } from "../garbage.ts";
import type { Exchange, Observer } from "../observer.ts";
import { type Fault, type FaultAnswers, faultName, faultRefusal, proxyAnswer } from "./faults.ts";
import { Refusal } from "./refusal.ts";
import { replaceAnswer } from "./reply.ts";

export type Notes = Pick<Observer, "note">;

export interface BatchContext {
  entries: Entries;
  observer: Notes;
  /** For how long each accepted write is held, from the end of its body. */
  serviceTimeMs: number;
  faultAnswers?: FaultAnswers;
  /** Asked once for each write. */
  nextFault?(call: undefined, write: Arriving): Fault | undefined | Promise<Fault | undefined>;
}

/** A write, as far as that decides which fault it meets. */
export type Arriving = Partial<Pick<Batch<unknown>, "request" | "body">>;

/** What a fault will do to a write. */
export interface Outlook {
  fault: Fault | undefined;
  /** The write is read only to learn which events it holds, and must change nothing. */
  isRefused: boolean;
}

/** One request's events, as its sink handles them. */
export interface Batch<Answer> {
  /** Undefined in gRPC. */
  request?: IncomingMessage;
  /** The body, decompressed. Its chunks are freed once they are loaded. */
  body(): Buffer[];
  /** Splits the loaded body and gives the answer, or throws a Refusal. */
  accept(notes: Notes, outlook: Outlook): Answer;
  /** Called when the service time has passed. */
  store?(): void;
  /** Called in its place, if the request will never be answered. */
  forget?(): void;
}

/** A client may give up on an answer that is this late. */
export const SHORTEST_TIMEOUT_MS = 1000;
const NO_NOTES = { note() {} };

/**
 * Applies any injected fault and the service time to a write. Returns the answer once the batch is stored, or undefined
 * if the connection is to be reset. Throws a Refusal, which the caller reports. After a `hang`, it never settles.
 */
export async function storeBatch<Answer>(
  { entries, observer, serviceTimeMs, nextFault, faultAnswers }: BatchContext,
  exchange: Exchange,
  batch: Batch<Answer>,
): Promise<Answer | undefined> {
  const answerAtMs = nowMs() + serviceTimeMs;
  let decoded: Buffer[] | undefined;
  const body = () => (decoded ??= batch.body());
  const fault = await nextFault?.(undefined, { request: batch.request, body });
  const ofProxy = fault && proxyAnswer(fault);
  if (ofProxy && batch.request) replaceAnswer(batch.request, ofProxy);
  const injected = fault && faultRefusal(fault, faultAnswers);
  const accept = (notes: Notes) => {
    const chunks = body();
    entries.load(chunks);
    for (const chunk of chunks) discard(chunk);
    try {
      const answer = batch.accept(notes, { fault, isRefused: injected !== undefined });
      if (entries.total > entries.count) throw tooManyEvents();
      return answer;
    } finally {
      exchange.read(entries);
    }
  };
  if (injected) {
    try {
      // Only to learn which events the request held: the fault comes before any other refusal.
      accept(NO_NOTES);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    if (fault.kind !== "hang" && fault.kind !== "disconnect") throw injected;
    exchange.refused(injected);
    batch.forget?.();
    return fault.kind === "hang" ? new Promise<never>(() => {}) : undefined;
  }

  const answer = accept(observer);
  if (fault) observer.note(faultName(fault));
  const remainingMs = answerAtMs + (fault?.kind === "slow" ? fault.delayMs : 0) - nowMs();
  if (remainingMs > 0) await sleep(Math.ceil(remainingMs), undefined, { ref: false });
  batch.store?.();
  exchange.stored(fault?.kind === "reset" || (fault?.kind === "slow" && fault.delayMs >= SHORTEST_TIMEOUT_MS));
  return fault?.kind === "reset" ? undefined : answer;
}

export function tooManyEvents(): Refusal {
  return new Refusal(413, "requestEvents", "The request holds more events than the receiver reads at once.");
}
