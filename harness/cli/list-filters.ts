import { SOURCES } from "../../containers/protocols/registry.ts";
import { type Catalog, findSubject } from "../catalog/catalog.ts";
import { coverageOf } from "../plan/coverage.ts";
import { jobsOf } from "../plan/support.ts";
import { oneOf } from "../request/flags.ts";

export interface Filters {
  case?: string;
  subject?: string;
  type?: string;
  source?: string;
  sink?: string;
}

/** A filter on cases keeps the subjects that can do one of them, and the other way round. */
export function filtered(catalog: Catalog, filters: Filters): Catalog {
  const { case: text, sink } = filters;
  const type = filters.type === undefined ? undefined : oneOf("type", filters.type, ["performance", "correctness"]);
  const source = filters.source === undefined ? undefined : oneOf("source", filters.source, SOURCES);
  const subject = filters.subject === undefined ? undefined : findSubject(catalog, filters.subject);
  const cases = catalog.cases
    .filter(
      (one) =>
        one.name.includes(text ?? "") && one.type === (type ?? one.type) && one.source === (source ?? one.source),
    )
    .filter(
      (one) =>
        sink === undefined ||
        [...jobsOf(one, {}).map(({ job }) => job.sink), ...(one.otherSinks ?? [])].some((name) =>
          name.startsWith(sink),
        ),
    )
    .filter((one) => !subject || coverageOf(one, subject).supported);
  const isNarrowed = cases.length < catalog.cases.length;
  const able = catalog.subjects.filter((each) => !isNarrowed || cases.some((one) => coverageOf(one, each).supported));
  return { ...catalog, cases, subjects: subject ? [subject] : able };
}
