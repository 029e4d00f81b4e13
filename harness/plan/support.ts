import type { EndpointName } from "../../containers/protocols/registry.ts";
import { ANY_ENDPOINT, sinkOfEndpoint, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import { type Axes, LOG_FORMATS } from "../catalog/parameters.ts";
import type { Scope, Subject } from "../catalog/subject-schema.ts";
import type { Params } from "../results/schema.ts";
import type { Job } from "./pipeline.ts";

/** One thing that a case asks for, and the parameters that chose it, if any did. */
export interface Choice {
  job: Job;
  chosenBy: { endpoint?: EndpointName; logFormat?: string };
}

/** Where a case lists several sinks, the subject gets the first that it supports. Without a subject, each is a job. */
export function jobsOf(testCase: Case, settings: Axes = {}, subject?: Subject): Choice[] {
  const { source, sink, transform = null, features = [], extraSources, extraSinks, params } = testCase;
  const job = { source, transform, features, ...(extraSources && { extraSources }), ...(extraSinks && { extraSinks }) };
  if (sink !== ANY_ENDPOINT) {
    const choices = [sink, testCase.otherSinks ?? []]
      .flat()
      .map((one) => ({ job: { ...job, sink: one }, chosenBy: {} }));
    if (!subject) return choices;
    const supported = choices.filter((choice) => whyUnsupported(subject, choice.job) === null);
    return [...supported, ...choices].slice(0, 1);
  }
  const endpoints = (settings.endpoint ?? params.endpoint) as EndpointName[];
  return endpoints.map((endpoint) => ({ job: { ...job, sink: sinkOfEndpoint(endpoint) }, chosenBy: { endpoint } }));
}

/** The subject's jobs, once for each format of containers' logs that is asked for. */
export function choicesOf(testCase: Case, settings: Axes = {}, subject?: Subject): Choice[] {
  const choices = jobsOf(testCase, settings, subject);
  const formats = (settings.logFormat ?? testCase.params.logFormat) as string[] | undefined;
  if (!formats || !sourceTraits(testCase.source).lanesAreContainers) return choices;
  return choices.flatMap(({ job, chosenBy }) =>
    formats.map((logFormat) => ({ job, chosenBy: { ...chosenBy, logFormat } })),
  );
}

export function covers({ source, sink, transform, feature }: Scope, job: Job): boolean {
  return (
    (!source || source.includes(job.source)) &&
    (!sink || sink.includes(job.sink)) &&
    (!transform || transform.some((one) => one === job.transform)) &&
    (!feature || feature.some((one) => job.features.includes(one)))
  );
}

/** Why the subject cannot do the job, or null if it can. */
export function whyUnsupported(
  { supports, tls }: Subject,
  job: Job,
  { logFormat }: Choice["chosenBy"] = {},
): string | null {
  const exception = supports.except.find((scope) => covers(scope, job));
  if (exception) return exception.reason;
  const source = [job.source, ...Object.values(job.extraSources ?? {})].find((one) => !supports.sources.includes(one));
  if (source) return `its template has no ${source} source`;
  const sink = [job.sink, ...Object.values(job.extraSinks ?? {})].find((one) => !supports.sinks.includes(one));
  if (sink) return `its template has no ${sink} sink`;
  if (logFormat && ![LOG_FORMATS[0], ...(supports.otherLogFormats ?? [])].some((one) => one === logFormat))
    return `its template reads no containers' logs in the format ${logFormat}`;
  if (job.transform && !supports.transforms.includes(job.transform))
    return `its template has no ${job.transform} transform`;
  const features = [...supports.features, ...(tls.includes(job.sink) ? ["tls"] : [])];
  const missing = job.features.find((feature) => !features.includes(feature));
  return missing ? `its template has no ${missing} feature` : null;
}

/** Why the subject's template for the job has never been run, or null if it has. */
export function whyUntried({ tried }: Subject, job: Job): string | null {
  if (!tried) return "written from documentation only";
  return tried.except.find((scope) => covers(scope, job))?.reason ?? null;
}

/** What the subject's own file says of its failure on this case. */
export function knownCause(subject: Subject, name: string, job: Job, params: Params): string | null {
  const applies = (entry: Scope & { case?: string[] | undefined }) =>
    (entry.case?.includes(name) ?? true) && covers(entry, job);
  const unguarded = params.guards === false ? subject.defaults.filter(applies) : [];
  const causes = [
    ...unguarded.map(({ fault, cure }) => `${fault} The cure: ${cure}`),
    ...subject.findings.filter(applies).map(({ cause }) => cause),
  ];
  return causes.join(" ") || null;
}
