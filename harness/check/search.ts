import { type Failure, Failures } from "./failures.ts";
import type { Plan } from "./planner.ts";
import type { Schedule } from "./schedule.ts";
import { isBroken, type RunSchedule, type Tried } from "./tried.ts";

export interface SearchOptions {
  /** The calm run. If it failed, nothing else is tried. */
  calm: Tried;
  plan: Plan;
  run: RunSchedule;
  sideBySide: number;
  /** Of the search after the core. It is asked when the core is over. */
  forMs(): number;
  /** Whether a failure of this schedule ends the search. */
  bailsAt(schedule: Schedule): boolean;
  signal: AbortSignal;
  onProgress(progress: { coreLeft: number; tried: number; failures: number }): void;
  /** For each trial that fails. */
  onFailed(tried: Tried): void;
  /** For each failure that has a cause of its own, before and after it is shrunk, and once it has been run again. */
  onSeen(schedule: Schedule): void;
  onShrunk(schedule: Schedule): void;
  onConfirmed(failure: Failure): void;
}

export interface Searched {
  tried: (Tried & { isCore: boolean })[];
  failures: Failure[];
  /** The core's schedules that no trial finished. */
  untried: Schedule[];
}

/** So many schedules in a row that hold a known failure mean that nothing else is left to try. */
const MOST_SKIPS = 2000;
/** What was found may be shrunk for this long after the search is over. */
const SHRINKING_MS = 40_000;

/** Tries the core in full, and then searches. An abort ends it early, with what it has seen. */
export async function search(options: SearchOptions): Promise<Searched> {
  const { calm, plan, run, signal, onSeen, onShrunk, onConfirmed } = options;
  const [searchEnd, shrinkingEnd] = [new AbortController(), new AbortController()];
  const over = AbortSignal.any([signal, searchEnd.signal]);
  const shrinkingOver = AbortSignal.any([signal, shrinkingEnd.signal]);
  const failures = new Failures({ run, signal, shrinkingOver, onSeen, onShrunk, onConfirmed });
  const tried: Searched["tried"] = [];
  const untried = new Set([...plan.core.long, ...plan.core.short]);

  function record(result: Tried | undefined): void {
    if (!result) return;
    tried.push({ ...result, isCore: untried.delete(result.schedule) });
    if (result.run.verdict === "fail") {
      failures.add(result);
      options.onFailed(result);
      if (options.bailsAt(result.schedule)) searchEnd.abort();
    }
    options.onProgress({ coreLeft: untried.size, tried: tried.length, failures: failures.all.length });
  }

  /** The harness's own error, such as a stall, need not come again. */
  async function tryCore(schedule: Schedule, purpose: "core" | "long core"): Promise<void> {
    const first = await run(schedule, purpose, over);
    record((first && isBroken(first) && (await run(schedule, purpose, over))) || first);
  }

  async function searchOn(): Promise<void> {
    for (let skips = 0; skips < MOST_SKIPS && !over.aborted; skips++) {
      const { value } = plan.search.next();
      if (failures.explains(value)) continue;
      record(await run(value, "search", over));
      skips = 0;
    }
  }

  if (calm.run.verdict === "fail") failures.add(calm);
  else {
    const { long, short } = plan.core;
    options.onProgress({ coreLeft: untried.size, tried: 0, failures: 0 });
    await Promise.all([
      ...long.map((each) => tryCore(each, "long core")),
      ...short.map((each) => tryCore(each, "core")),
    ]);
    const searching = setTimeout(() => searchEnd.abort(), options.forMs());
    await Promise.all(Array.from({ length: options.sideBySide }, searchOn)).finally(() => clearTimeout(searching));
  }
  const shrinking = setTimeout(() => shrinkingEnd.abort(), SHRINKING_MS);
  await failures.settled().finally(() => clearTimeout(shrinking));
  return { tried, failures: failures.all, untried: [...untried] };
}
