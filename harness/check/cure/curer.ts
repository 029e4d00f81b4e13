// Tries cures: changes settings in a copy of the config, and replays what failed.

import type { Symptom } from "../../formats/config.ts";
import type { Texts } from "../../formats/files.ts";
import type { Cure } from "../../formats/setting.ts";
import { harmOf } from "../../results/harm.ts";
import { contains, type Schedule, triggersOf } from "../schedule.ts";
import { type ConfigTarget, checkedRoutes } from "../target.ts";
import { isBroken, type RunSchedule, stoppedOthers, type Tried } from "../tried.ts";
import { applyCures, stateFolderOf, withChangedFiles } from "./apply.ts";

export interface Outcome {
  /** Those that the schedule passed with. Empty if none helped. */
  cures: Cure[];
  /** All that were tried. */
  candidates: Cure[];
}

export interface Cured {
  /** The user's files with all cures that worked. */
  changed: Texts;
  /** The schedules that pass with those, and the ones that do not. An abort leaves some in neither. */
  passing: Set<Schedule>;
  failing: Schedule[];
  /** Of each schedule that cures were tried on alone. */
  outcomes: Map<Schedule, Outcome>;
}

interface Replay {
  files: string;
  passes: Promise<boolean>;
  end: AbortController;
}

const keyOf = (value: unknown) => JSON.stringify(value);

export class Curer {
  readonly target: ConfigTarget;
  readonly #runnerFor: (target: ConfigTarget) => RunSchedule;
  readonly #signal: AbortSignal;
  readonly #failed: Tried[] = [];
  readonly #expected: Schedule[] = [];
  readonly #outcomes = new Map<Schedule, Promise<Outcome>>();
  readonly #replays = new Map<string, Replay>();
  /** How many of the outcomes are still open. */
  #open = 0;

  constructor(target: ConfigTarget, runnerFor: (target: ConfigTarget) => RunSchedule, signal: AbortSignal) {
    this.target = target;
    this.#runnerFor = runnerFor;
    this.#signal = signal;
  }

  get stateFolder(): string | undefined {
    return stateFolderOf(this.target.userConfig);
  }

  /** Begins to try cures on a trial that failed. One that holds a milder failure waits for that one's cure. */
  add(failed: Tried): void {
    const isNew = !this.#failed.some(({ schedule }) => contains(failed.schedule, schedule));
    this.#failed.push(failed);
    // `settle` throws what goes wrong.
    (isNew ? this.#tryAlone(failed) : this.#lookAhead()).catch(() => {});
  }

  /** `settle` is likely to be asked for this schedule too. */
  expect(schedule: Schedule): void {
    this.#expected.push(schedule);
    this.#lookAhead().catch(() => {});
  }

  /** Puts together all cures that work, and replays each failure with them, and `more` too. */
  async settle(more: Schedule[]): Promise<Cured> {
    const first = await this.#combine(more);
    const isCured = ({ schedule }: Tried) => first.passing.has(schedule);
    const stronger = this.#failed.filter(
      (failed) =>
        !isCured(failed) &&
        !this.#outcomes.has(failed.schedule) &&
        this.#failed.some((milder) => isCured(milder) && contains(failed.schedule, milder.schedule)),
    );
    await Promise.all(stronger.map((failed) => this.#tryAlone(failed)));
    const cured = await this.#combine(more);
    // Nothing is left running.
    for (const { end } of this.#replays.values()) end.abort();
    await Promise.allSettled([...this.#replays.values()].map(({ passes }) => passes));
    return cured;
  }

  async #tryAlone(failed: Tried): Promise<void> {
    this.#open++;
    const outcome = this.#try(failed).finally(() => this.#open--);
    this.#outcomes.set(failed.schedule, outcome);
    await outcome;
    this.#lookAhead().catch(() => {});
  }

  /** The replays take minutes, so they begin while the search goes on. They count if no further cure is found. */
  async #lookAhead(): Promise<void> {
    if (this.#open === 0) await this.#combine(this.#expected);
  }

  async #combine(more: Schedule[]): Promise<Cured> {
    const entries = [...this.#outcomes].map(async ([schedule, outcome]) => [schedule, await outcome] as const);
    const outcomes = new Map(await Promise.all(entries));
    const changed = this.#apply([...outcomes.values()].flatMap(({ cures }) => cures)) ?? {};
    if (this.#open === 0) this.#keepOnly(changed);
    const schedules = Object.keys(changed).length > 0 ? [...this.#failed.map(({ schedule }) => schedule), ...more] : [];
    const verdicts = await Promise.all(schedules.map((each) => this.#passes(changed, each)));
    const passing = new Set(schedules.filter((_, index) => verdicts[index]));
    const failing = [...this.#failed.map(({ schedule }) => schedule), ...more].filter((each) => !passing.has(each));
    return { changed, outcomes, passing, failing: this.#signal.aborted ? [] : failing };
  }

  /** Each cure is tried together with the milder ones, side by side, and the fewest that pass are taken. */
  async #try(failed: Tried): Promise<Outcome> {
    const offered = this.target.userConfig.layout.config.curesFor?.(this.#symptomOf(failed)) ?? [];
    const candidates = offered.filter((cure) => this.#apply([cure]));
    const attempts = candidates.map((_, index) => {
      const cures = candidates.slice(0, index + 1);
      const changed = this.#apply(cures);
      return { cures, passes: changed && this.#passes(changed, failed.schedule) };
    });
    for (const { cures, passes } of attempts) if (await passes) return { candidates, cures };
    return { candidates, cures: [] };
  }

  /** All routes that the fault could meet, as one may have survived it by luck. */
  #symptomOf({ schedule, run, harmed = [] }: Tried): Symptom {
    const all = checkedRoutes(this.target.userConfig);
    const hit = all.filter(({ route }) =>
      harmed.some(({ input, output }) => input === route.input && output === route.output),
    );
    const routes = hit.length > 0 ? hit : all;
    const down = all.find(({ output }) => output.name === schedule.timeline[0]?.output);
    return {
      triggers: triggersOf(schedule),
      harm: harmOf([run]),
      inputs: [...new Set(routes.flatMap(({ input }) => input.parts))],
      outputs: [...new Set(routes.flatMap(({ output }) => output.parts))],
      blocker: stoppedOthers(run) ? down?.output.parts[0] : undefined,
      stateFolder: this.stateFolder,
    };
  }

  #apply(cures: Cure[]): Texts | undefined {
    return applyCures(this.target.userConfig, cures);
  }

  #passes(changed: Texts, schedule: Schedule): Promise<boolean> {
    const key = keyOf([changed, schedule]);
    const known = this.#replays.get(key);
    if (known && !known.end.signal.aborted) return known.passes;
    const end = new AbortController();
    const passes = this.#replay(changed, schedule, AbortSignal.any([this.#signal, end.signal]));
    passes.catch(() => {});
    this.#replays.set(key, { files: keyOf(changed), passes, end });
    return passes;
  }

  /** Ends the replays of other files than these. */
  #keepOnly(changed: Texts): void {
    const kept = keyOf(changed);
    for (const { files, end } of this.#replays.values()) if (files !== kept) end.abort();
  }

  /** The harness's own error, such as a stall, need not come again. */
  async #replay(changed: Texts, schedule: Schedule, signal: AbortSignal): Promise<boolean> {
    const patched = withChangedFiles(this.target, changed);
    const run = () => this.#runnerFor(patched)(schedule, "cure", signal);
    const first = await run();
    const tried = first && isBroken(first) ? await run() : first;
    return tried?.run.verdict === "pass";
  }
}
