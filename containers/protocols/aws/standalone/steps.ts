import { UsageError } from "../../../common/errors.ts";
import { located, type Parser, parseCount, parseShare, parseWait, within } from "../../../common/units.ts";
import { FaultQueue } from "../../../receiver/fault-queue.ts";
import type { Fault } from "../../../receiver/serving/faults.ts";
import { MAKES_OBJECT } from "../../s3/traits.ts";
import type { FaultStep } from "./types.ts";

const ON_REQUESTS = ["requests", "for", "share"];
const ON_CALLS = [...ON_REQUESTS, "call"];
/** The keys that each step reads, besides `after`. */
export const STEP_KEYS: Record<FaultStep["do"], string[]> = {
  throttle: ON_CALLS,
  "error-500": ON_CALLS,
  "error-503": ON_CALLS,
  "expired-credentials": ON_CALLS,
  slow: [...ON_REQUESTS, "delay"],
  reset: ON_REQUESTS,
  hang: ON_REQUESTS,
  disconnect: ON_REQUESTS,
  "partial-failure": ON_REQUESTS,
  "error-in-200": ON_REQUESTS,
  "access-denied": ON_REQUESTS,
  "delete-stream": [],
  "sink-down": [],
  "sink-up": [],
};
const MOST_WAITING = 1000;

/** The kinds of request that a fault waits for, where only some services have that fault. */
export const ONLY = { streams: "records", s3: "s3" };
const MEETS: Partial<Record<FaultStep["do"], string>> = {
  "partial-failure": ONLY.streams,
  "error-in-200": MAKES_OBJECT,
  "access-denied": ONLY.s3,
};

function parseCall(text: string): string {
  if (text === "CreateLogStream") return text;
  throw new UsageError("only CreateLogStream can meet a fault in place of writes.");
}

function parseStep(typed: unknown) {
  const { do: name, ...given } = Object(typed) as FaultStep & Record<string, unknown>;
  if (typeof name !== "string" || !Object.hasOwn(STEP_KEYS, name)) {
    throw new UsageError(
      `"do" is ${JSON.stringify(name) ?? "missing"}. The mock alone has the steps ${Object.keys(STEP_KEYS).join(", ")}.`,
    );
  }
  const keys = ["after", ...STEP_KEYS[name]];
  const other = Object.keys(given).find((key) => !keys.includes(key));
  if (other !== undefined)
    throw new UsageError(`"${name}" does not read ${JSON.stringify(other)}. It reads ${keys.join(", ")}.`);
  const read = <T>(key: string, parse: Parser<T>) => {
    const value = given[key];
    return value === undefined
      ? undefined
      : located(key, () => parse(typeof value === "string" ? value : JSON.stringify(value)));
  };
  return {
    name,
    afterMs: read("after", parseWait) ?? 0,
    delayMs: read("delay", parseWait) ?? 2000,
    requests: read("requests", within(parseCount, 1, "1M")) ?? 1,
    forMs: read("for", parseWait),
    share: read("share", within(parseShare, "1%", "100%")),
    call: read("call", parseCall) ?? MEETS[name],
  };
}

type Step = ReturnType<typeof parseStep>;

/** Steps that a test has asked for. Each begins when the one before it is over. */
export class Timeline {
  isDown = false;
  readonly #faults = new FaultQueue();
  readonly #waiting: Step[] = [];
  readonly #deleteStreams: () => void;
  #isRunning = false;

  constructor(deleteStreams: () => void) {
    this.#deleteStreams = deleteStreams;
  }

  /** Takes a step or a list of them. If one is bad, it throws a UsageError and none is added. */
  add(typed: unknown): void {
    const steps = [typed].flat().map(parseStep);
    if (this.#waiting.length + steps.length > MOST_WAITING)
      throw new UsageError(`at most ${MOST_WAITING} steps can wait.`);
    this.#waiting.push(...steps);
    if (!this.#isRunning) void this.#run();
  }

  /** `call` is undefined for a write. */
  nextFault(call?: string): Fault | undefined {
    return this.#faults.next(call);
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    for (let step = this.#waiting.shift(); step; step = this.#waiting.shift()) {
      const { name, afterMs, delayMs, ...injection } = step;
      if (afterMs > 0) await new Promise((done) => setTimeout(done, afterMs).unref());
      if (name === "delete-stream") this.#deleteStreams();
      else if (name === "sink-down" || name === "sink-up") this.isDown = name === "sink-down";
      else if (name === "error-in-200" || name === "access-denied")
        await this.#faults.inject({ ...injection, fault: { kind: "special", name } });
      else
        await this.#faults.inject({ ...injection, fault: name === "slow" ? { kind: name, delayMs } : { kind: name } });
    }
    this.#isRunning = false;
  }
}
