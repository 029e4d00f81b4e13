import { commaWarning, nearestParameter } from "./parameters.ts";
import type { Path } from "./schema-issues.ts";

/** A case as it was typed, once it is known to be valid. */
interface Typed {
  params?: Record<string, unknown>;
}

/** What is valid, and has no effect or another than was meant. */
export function* caseWarnings(data: unknown): Iterable<[Path, string]> {
  const { params = {} } = data as Typed;
  for (const [name, value] of Object.entries(params)) {
    const meant = nearestParameter(name);
    if (meant)
      yield [
        ["params", name],
        `Weir has no parameter "${name}", so only a template can read it. Did you mean "${meant}"?`,
      ];
    const comma = typeof value === "string" && commaWarning(value);
    if (comma) yield [["params", name], comma];
  }
}
