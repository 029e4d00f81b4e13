import { setTimeout as sleep } from "node:timers/promises";
import { type Calls, type Channel, ChannelClosed, streamChannel } from "../../containers/common/channel.ts";
import { messageOf, RunError } from "../errors.ts";
import type { Helper } from "../runtime/runtime.ts";
import { describeExit, lastLines } from "./exits.ts";
import type { Watchdog } from "./watchdog.ts";

/** A helper's streams close a little before the runtime learns how it ended. */
export const EXIT_NOTICE_MS = 2000;

/** The harness's end of one helper's control channel. Whatever goes wrong with the helper is a RunError. */
export class HelperLink<Remote extends Calls<Remote>, Local extends Calls<Local> = Record<never, never>> {
  readonly channel: Channel<Remote, Local>;
  /** Resolves with the error to report, once the helper has ended. */
  readonly death: Promise<RunError>;
  readonly #role: string;
  readonly #helper: Helper;
  readonly #watchdog: Watchdog;

  constructor(role: string, helper: Helper, watchdog: Watchdog) {
    this.#role = role;
    this.#helper = helper;
    this.#watchdog = watchdog;
    this.channel = streamChannel(helper.stdout, helper.stdin);
    this.death = helper.exited.then(
      (exit) => new RunError(`The ${role} ${describeExit(exit)} during the trial.${lastLines(helper.log())}`),
      (error) => new RunError(messageOf(error)),
    );
  }

  /** Marks the helper as required: the trial ends if it dies. */
  essential(): this {
    void this.death.then((error) => this.#watchdog.trip(error));
    return this;
  }

  /** A helper exits when its input ends. */
  end(): void {
    this.#helper.stdin.end();
  }

  async call<Name extends keyof Remote & string>(
    name: Name,
    ...argument: Parameters<Remote[Name]>
  ): Promise<ReturnType<Remote[Name]>> {
    const { helperAnswerMs } = this.#watchdog;
    const silence = `The ${this.#role} did not answer "${name}" in ${helperAnswerMs / 1000} s.`;
    const timer = setTimeout(() => this.#watchdog.trip(new RunError(silence)), helperAnswerMs);
    try {
      return await this.wait(name, ...argument);
    } finally {
      clearTimeout(timer);
    }
  }

  /** A call that may take any time. */
  wait<Name extends keyof Remote & string>(name: Name, ...argument: Parameters<Remote[Name]>) {
    return this.#watchdog.guard(this.channel.call(name, ...argument).catch((error) => this.#explain(error)));
  }

  /** Begins a call that lasts as long as a phase of the trial. */
  start<Name extends keyof Remote & string>(name: Name, ...argument: Parameters<Remote[Name]>): { done: boolean } {
    const state = { done: false };
    this.wait(name, ...argument).then(
      () => Object.assign(state, { done: true }),
      (error) => this.#watchdog.trip(error),
    );
    return state;
  }

  async #explain(error: unknown): Promise<never> {
    const failure = new RunError(`The ${this.#role} failed: ${messageOf(error)}`);
    if (!(error instanceof ChannelClosed)) throw failure;
    throw await Promise.race([this.death, sleep(EXIT_NOTICE_MS, failure, { ref: false })]);
  }
}
