import { createLogUpdate } from "log-update";
import { isVerbose } from "../log.ts";
import { estimateMs } from "../plan/estimate.ts";
import { subjectLabelIn, type Trial } from "../plan/trial.ts";
import { formatCount, formatDuration, formatParams } from "../results/format.ts";
import { printable } from "../results/printable.ts";
import type { RateStep, Run } from "../results/schema.ts";
import type { SweepObserver } from "../sweep/request.ts";
import type { Phase } from "../trial/run-trial.ts";
import { countTrials } from "./plan-table.ts";
import { isInteractive, type Output, type Style, styleFor, verdictWithCaveats } from "./style.ts";

const PLAIN_STATUS_INTERVAL_MS = 5000;

/**
 * On a terminal, redraws a status line below the log. Elsewhere it prints plain lines, as it does with `--verbose`,
 * whose lines a redraw would erase.
 */
export class Progress implements SweepObserver {
  readonly signal: AbortSignal;
  readonly #output: Output;
  readonly #style: Style;
  readonly #statusLine: ReturnType<typeof createLogUpdate> | undefined;
  readonly #ticker: NodeJS.Timeout | undefined;
  #status: (() => string) | undefined;
  #plainStatusAtMs = Number.NEGATIVE_INFINITY;
  #trials: Trial[] = [];
  #varying = new Set<string>();
  #subjectOf = subjectLabelIn([]);
  #done = 0;
  #startedAtMs = 0;
  #lastFinishedAtMs = 0;

  constructor(output: Output, signal: AbortSignal) {
    this.signal = signal;
    this.#output = output;
    this.#style = styleFor(output);
    // A terminal that was never given a size has 0 columns, in which log-update draws nothing.
    if (!isInteractive(output) || output.columns === 0 || isVerbose()) return;
    this.#statusLine = createLogUpdate(output as NodeJS.WriteStream, { showCursor: true });
    this.#ticker = setInterval(() => this.#draw(), 1000).unref();
  }

  note(text: string): void {
    this.#line(printable(text));
  }

  warn(text: string): void {
    this.#line(`${this.#style.yellow("warning:")} ${printable(text)}`);
  }

  status(text: string): void {
    if (this.#statusLine) {
      this.#show(() => printable(text));
    } else if (performance.now() - this.#plainStatusAtMs >= PLAIN_STATUS_INTERVAL_MS) {
      this.#plainStatusAtMs = performance.now();
      this.note(text);
    }
  }

  planned(trials: Trial[]): void {
    this.#trials = trials;
    this.#subjectOf = subjectLabelIn(trials);
    const differs = (name: string) => trials.some(({ params }) => params[name] !== trials[0]?.params[name]);
    this.#varying = new Set([...new Set(trials.flatMap(({ params }) => Object.keys(params)))].filter(differs));
    this.#startedAtMs = this.#lastFinishedAtMs = performance.now();
    this.#line(`Running ${countTrials(trials)}, about ${formatDuration(estimateMs(trials))}.`);
  }

  phase(trial: Trial, phase: Phase): void {
    this.#show(() => `${this.#label(trial)}: ${phase}, ${this.#timeLeft()}`);
  }

  tried(search: Trial, { rate, fullLength, eventsPerSecond, shortfall }: RateStep): void {
    const outcome = shortfall === null ? "held" : `did not hold. ${shortfall}`;
    const what =
      rate === "max"
        ? `${formatCount(eventsPerSecond ?? 0)} events/s at full speed`
        : `${fullLength ? "confirming " : ""}${formatCount(rate)} events/s: ${outcome}`;
    this.note(`${this.#label(search)}: ${what}`);
  }

  finished(trial: Trial, run: Run): void {
    const { verdict, eventsPerSecond } = run;
    const parts = [`${this.#label(trial)}: ${verdictWithCaveats({ verdict, runs: [run] }, this.#style)}`];
    this.#done++;
    this.#lastFinishedAtMs = performance.now();
    if (eventsPerSecond !== null) parts.push(`${formatCount(eventsPerSecond)} events/s`);
    if (!this.#statusLine && this.#done < this.#trials.length) parts.push(this.#timeLeft());
    this.#line(parts.join(", "));
  }

  close(): void {
    clearInterval(this.#ticker);
    this.#show(undefined);
  }

  #label(trial: Trial): string {
    const { case: testCase, params } = trial;
    const varying = Object.fromEntries(Object.entries(params).filter(([name]) => this.#varying.has(name)));
    const place = `[${this.#done + 1}/${this.#trials.length}]`;
    return `${place} ${testCase.name} ${this.#subjectOf(trial)} ${formatParams(varying)}`.trimEnd();
  }

  /** Scales the estimate by the pace so far. Counting one extra on-time trial keeps a slow first one from skewing it. */
  #timeLeft(): string {
    const priorMs = estimateMs(this.#trials.slice(0, 1));
    const spentMs = this.#lastFinishedAtMs - this.#startedAtMs;
    const pace = (spentMs + priorMs) / (estimateMs(this.#trials.slice(0, this.#done)) + priorMs);
    const laterMs = pace * estimateMs(this.#trials.slice(this.#done + 1));
    const currentMs = pace * estimateMs(this.#trials.slice(this.#done, this.#done + 1));
    const leftMs = laterMs + Math.max(1000, currentMs - (performance.now() - this.#lastFinishedAtMs));
    return `about ${formatDuration(Math.round(leftMs / 1000) * 1000)} left`;
  }

  #line(text: string): void {
    this.#show(undefined);
    this.#output.write(`${text}\n`);
  }

  #show(status: (() => string) | undefined): void {
    this.#status = status;
    this.#draw();
  }

  #draw(): void {
    if (this.#status) this.#statusLine?.(this.#status());
    else this.#statusLine?.clear();
  }
}
