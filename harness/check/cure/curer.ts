// Tries cures: changes settings in a copy of the config, and replays what failed.
import { join } from "node:path";
import { UsageError } from "../../errors.ts";
import { CannotPatch, type Cure, type Symptom } from "../../formats/config.ts";
import type { Texts } from "../../formats/files.ts";
import { harmOf } from "../../results/harm.ts";
import { layOut, readConfig } from "../layout/layout.ts";
import { isKept } from "../layout/sandbox.ts";
import { type Schedule, triggersOf } from "../schedule.ts";
import { type ConfigTarget, checkedRoutes } from "../target.ts";
import { type RunSchedule, stoppedOthers, type Tried } from "../tried.ts";

export interface Outcome {
  /** Those that the schedule passed with. Empty if none helped. */
  cures: Cure[];
  /** All that were tried. */
  candidates: Cure[];
}

export interface Cured {
  /** The user's files with all cures that worked. */
  changed: Texts;
  /** Those of the schedules that pass with them. */
  passing: Set<Schedule>;
}

const keyOf = (value: unknown) => JSON.stringify(value);

export class Curer {
  readonly #target: ConfigTarget;
  readonly #runnerFor: (target: ConfigTarget) => RunSchedule;
  readonly #signal: AbortSignal;
  readonly #outcomes = new Map<Schedule, Promise<Outcome>>();
  readonly #replays = new Map<string, Promise<boolean>>();

  constructor(target: ConfigTarget, runnerFor: (target: ConfigTarget) => RunSchedule, signal: AbortSignal) {
    this.#target = target;
    this.#runnerFor = runnerFor;
    this.#signal = signal;
  }

  /** Where a cure keeps its state. Undefined in a pod that has no volume for it. */
  get stateFolder(): string | undefined {
    const { layout, request } = this.#target.userConfig;
    const { pod, subject } = request.deployment;
    const known = layout.stateFolders.find((folder) => isKept(request.deployment, folder));
    return known ?? (pod ? pod.volumes[0] : join("/var/lib", subject.name));
  }

  /** Begins to try cures on a trial that failed, unless that has been done. */
  add(failed: Tried): Promise<Outcome> {
    const outcome = this.#outcomes.get(failed.schedule) ?? this.#try(failed);
    this.#outcomes.set(failed.schedule, outcome);
    // `combine` throws it.
    outcome.catch(() => {});
    return outcome;
  }

  /** Puts together all that has worked so far, and replays these schedules with that. */
  async combine(schedules: Schedule[]): Promise<Cured> {
    const outcomes = await Promise.all(this.#outcomes.values());
    const changed = this.#apply(outcomes.flatMap(({ cures }) => cures)) ?? {};
    const verdicts = await Promise.all(
      schedules.map((each) => Object.keys(changed).length > 0 && this.#passes(changed, each)),
    );
    return { changed, passing: new Set(schedules.filter((_, index) => verdicts[index])) };
  }

  /** Each cure is tried together with the milder ones, and the fewest that pass are taken. */
  async #try(failed: Tried): Promise<Outcome> {
    const offered = this.#target.userConfig.layout.config.curesFor?.(this.#symptomOf(failed)) ?? [];
    const candidates = offered.filter((cure) => this.#apply([cure]));
    const sets = candidates.map((_, index) => candidates.slice(0, index + 1));
    const attempts = sets.map((cures) => {
      const changed = this.#apply(cures);
      return changed ? this.#passes(changed, failed.schedule) : false;
    });
    const verdicts = await Promise.all(attempts);
    return { candidates, cures: sets[verdicts.indexOf(true)] ?? [] };
  }

  /** All routes that the fault could meet, as one may have survived it by luck. */
  #symptomOf({ schedule, run, harmed = [] }: Tried): Symptom {
    const all = checkedRoutes(this.#target.userConfig);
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

  /** The files that differ. Undefined if a setting cannot be written. */
  #apply(cures: Cure[]): Texts | undefined {
    const { request, layout } = this.#target.userConfig;
    const settings = new Map(cures.flatMap((cure) => cure.settings).map((setting) => [keyOf(setting.path), setting]));
    const changed: Texts = {};
    try {
      for (const setting of settings.values())
        Object.assign(changed, readConfig(request, changed, layout.variables.madeUp).config.change?.(setting));
      readConfig(request, changed, layout.variables.madeUp);
    } catch (error) {
      if (error instanceof CannotPatch || error instanceof UsageError) return undefined;
      throw error;
    }
    return Object.keys(changed).every((path) => layout.files.used.get(path)?.origin) ? changed : undefined;
  }

  #passes(changed: Texts, schedule: Schedule): Promise<boolean> {
    const key = keyOf([changed, schedule]);
    const verdict = this.#replays.get(key) ?? this.#replay(changed, schedule);
    this.#replays.set(key, verdict);
    return verdict;
  }

  /** The harness's own error, such as a stall, need not come again. */
  async #replay(changed: Texts, schedule: Schedule): Promise<boolean> {
    const { userConfig } = this.#target;
    const layout = layOut(userConfig.request, changed, userConfig.layout.variables.madeUp);
    const run = () =>
      this.#runnerFor({ ...this.#target, userConfig: { ...userConfig, layout } })(schedule, "cure", this.#signal);
    const first = await run();
    const tried = first?.run.verdict === "error" && !first.run.undecided ? await run() : first;
    return tried?.run.verdict === "pass";
  }
}
