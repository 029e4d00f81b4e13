import { type Axes, commaWarning } from "../catalog/parameters.ts";
import type { Pair } from "../plan/plan.ts";

/** What was typed for a sweep and will have no effect, or another than was meant. */
export function ignoredInput(pairs: Pair[], settings: Axes, flags: { set?: string[]; sample?: string[] }): string[] {
  const commas = (flags.set ?? []).flatMap((flag) => {
    const warning = commaWarning(flag.slice(flag.indexOf("=") + 1));
    return warning ? `--set ${flag}: ${warning}` : [];
  });
  const unsettable = pairs.flatMap(({ subject }) =>
    subject.ignores
      .filter(({ parameter, ...scope }) => parameter in settings && Object.keys(scope).length === 0)
      .map(
        ({ parameter }) =>
          `${subject.name} has no setting for ${parameter}, so --set ${parameter} does not apply to it.`,
      ),
  );
  const isSized = settings.eventBytes || pairs.some((pair) => pair.case.params.eventBytes);
  const sized =
    flags.sample && isSized ? ["eventBytes does not apply beside --sample, whose lines have their own lengths."] : [];
  return [...new Set([...pairs.flatMap((pair) => pair.case.warnings ?? []), ...commas, ...unsettable, ...sized])];
}
