import { suggest } from "../catalog/suggest.ts";
import { UsageError } from "../errors.ts";
import { readSettings } from "../plan/combinations.ts";
import { versionOf } from "../results/identity.ts";
import type { Row } from "../results/schema.ts";

export interface RowFilters {
  case?: string[];
  set?: string[];
  profile?: string;
  runtime?: string;
  variant?: string;
  subjectVersion?: string;
}

/** The rows that match every filter. A name that no row has is a mistake. */
export function selectRows(rows: Row[], filters: RowFilters): Row[] {
  if (rows.length === 0) throw new UsageError("it holds no rows.");
  let chosen = rows;
  for (const key of ["case", "profile", "runtime", "variant", "subjectVersion"] as const) {
    const [noun, nameOf] = key === "subjectVersion" ? ["version", versionOf] : [key, (row: Row) => row[key]];
    const wanted = [filters[key] ?? []].flat().flatMap((list) => list.split(",").map((name) => name.trim()));
    const known = [...new Set(rows.map(nameOf))];
    const absent = wanted.find((name) => !known.includes(name));
    if (absent !== undefined) throw new UsageError(`no row has the ${noun} "${absent}". ${suggest(absent, known)}`);
    if (wanted.length > 0) chosen = chosen.filter((row) => wanted.includes(nameOf(row)));
  }
  const names = [...new Set(rows.flatMap(({ params }) => Object.keys(params)))];
  for (const [name, values] of Object.entries(readSettings(filters.set ?? [], names))) {
    chosen = chosen.filter(({ params }) => values.some((value) => value === params[name]));
  }
  if (chosen.length === 0) throw new UsageError("no row matches all of those flags. Leave one out.");
  return chosen;
}
