import { sinkTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import type { Catalog } from "../catalog/catalog.ts";
import type { Scope } from "../catalog/subject-schema.ts";
import { jobsOf, whyUnsupported } from "../plan/support.ts";
import type { SiteFault, SiteJob, SiteSubject } from "./types.ts";

export function siteJobs({ cases, subjects }: Catalog): SiteJob[] {
  return cases.flatMap((testCase) =>
    jobsOf(testCase).map(({ job }) => ({
      case: testCase.name,
      title: testCase.title || testCase.name,
      description: testCase.description ?? null,
      caseType: testCase.type,
      job: { ...job },
      unsupported: subjects.flatMap((subject): SiteJob["unsupported"] => {
        const chosenSinks = jobsOf(testCase, {}, subject).map((choice) => choice.job.sink);
        const elsewhere = chosenSinks.includes(job.sink)
          ? null
          : `it runs this case with the ${chosenSinks.join(" and ")} sink`;
        const reason = whyUnsupported(subject, job) ?? elsewhere;
        return reason === null ? [] : [[subject.name, reason]];
      }),
    })),
  );
}

type KnownFault = Scope & { case?: string[] | undefined; cure?: string | undefined };

/** Null unless the scope names a case that is there. */
function commandFor(subject: string, scope: KnownFault, cases: Case[], flags: string): string | null {
  const testCase = cases.find(({ name }) => scope.case?.includes(name));
  if (!testCase) return null;
  const endpoints = testCase.params.endpoint
    ? (scope.sink ?? []).flatMap((sink) => sinkTraits(sink)?.endpoint ?? [])
    : [];
  return `harness run ${testCase.name} --subject ${subject}${endpoints.length > 0 ? ` --set endpoint=${endpoints}` : ""}${flags}`;
}

function faultOf(
  subject: string,
  known: KnownFault & { fault: string },
  isOnlyAsShipped: boolean,
  cases: Case[],
): SiteFault {
  return {
    fault: known.fault,
    cure: known.cure ?? null,
    isOnlyAsShipped,
    cases: known.case ?? [],
    sinks: known.sink ?? null,
    command: commandFor(subject, known, cases, isOnlyAsShipped ? " --set guards=false" : ""),
  };
}

export function siteSubjects({ subjects, cases }: Catalog): SiteSubject[] {
  return subjects.map(({ name, version, description, homepage, baseline, tried, findings, defaults }) => ({
    name,
    version,
    description: description ?? null,
    // It becomes a link, and a URL may also be a script.
    homepage: homepage && /^https?:\/\//i.test(homepage) ? homepage : null,
    baseline,
    tried: tried ? { version: tried.version, as: tried.as, except: tried.except.map(({ reason }) => reason) } : null,
    faults: [
      ...findings.map((each) => faultOf(name, { ...each, fault: each.cause }, false, cases)),
      ...defaults.map((each) => faultOf(name, each, true, cases)),
    ],
  }));
}
