import { DESTINATIONS } from "../../containers/protocols/registry.ts";
import type { Case } from "../catalog/case-schema.ts";
import type { Scope, Subject } from "../catalog/subject-schema.ts";
import { coverageOf, triedSummary } from "../plan/coverage.ts";
import { formatCount } from "../results/format.ts";
import { imageReference } from "../runtime/docker/subject-image.ts";
import { STEPS } from "../steps/index.ts";
import { code, generatedFrom, page, paragraph, prose, table } from "./markdown.ts";

const codes = (words: readonly string[]) => words.map(code).join(", ");

function facts(entries: Record<string, string | undefined>, more: string[][]): string {
  return [...Object.entries(entries), ...more]
    .flatMap(([title, text]) => (text ? `- ${title}: ${text}` : []))
    .join("\n");
}

/** The reference's sections on cases and on the steps of a timeline. */
export function caseSections(cases: Case[]): string[] {
  const ofType = (type: Case["type"]) =>
    table(
      ["Case", "Source", "Sink", "What it asks for"],
      cases
        .filter((one) => one.type === type)
        .map(({ name, source, sink, otherSinks = [], description = "" }) => [
          code(name),
          code(source),
          [sink, otherSinks].flat().map(code).join(" or "),
          description,
        ]),
    );
  return [
    "## Cases",
    paragraph(`Weir has ${cases.length} cases. \`harness list --case NAME\` shows one's parameters and the subjects that
      can do it, and [Adding a case](adding-cases.md) explains the parts.`),
    "### Performance",
    ofType("performance"),
    "### Correctness",
    ofType("correctness"),
    "## Timeline steps",
    table(
      ["`do`", "What happens", "Keys besides `after`", "Needs"],
      Object.entries(STEPS).map(([name, { description, reads, needs, worksWhileDown }]) => [
        code(name),
        `${description}${worksWhileDown ? " It may come while the sink is down." : ""}`,
        codes(reads),
        needs?.what ?? "",
      ]),
    ),
  ];
}

/** The reference's section on what a case can set at each destination, and on what each costs. */
export function destinationSections(): string[] {
  const parameters = DESTINATIONS.flatMap(({ title, parameters = {} }) =>
    Object.entries(parameters).map(([name, each]) => [title, code(name), each.description, formatCount(each.default)]),
  );
  const prices = DESTINATIONS.flatMap(({ title, price }) => (price ? [[title, price.listed, price.source]] : []));
  return [
    "## Destinations",
    "[Destinations](destinations.md) has their limits and errors.",
    table(["Destination", "Parameter", "Meaning", "Default"], parameters),
    table(["Destination", "Price", "Source"], prices),
  ];
}

function scopeOf({ source, sink, transform, feature, case: cases }: Scope & { case?: string[] | undefined }): string {
  const parts = Object.entries({ case: cases, source, sink, transform, feature });
  return parts.flatMap(([key, values]) => (values ? `${key} ${codes(values)}` : [])).join("; ") || "all";
}

function subjectSection(subject: Subject): string[] {
  const { name, description, homepage, license, tried, findings } = subject;
  const image = imageReference(subject, {});
  const untried = (tried?.except ?? []).map((scope) => [`Not run (${scopeOf(scope)})`, prose(scope.reason)]);
  const limit = license?.restrictsPublishing
    ? " They limit the publishing of benchmarks, so `harness validate` refuses its rows."
    : "";
  return [
    `## ${name}`,
    paragraph(description),
    facts(
      {
        Home: homepage && `<${homepage}>`,
        Image: image && code(image),
        Licence:
          license && `it starts only with \`--accept-license\`, which accepts [its terms](${license.url}).${limit}`,
      },
      untried,
    ),
    table(
      ["Known to fail", "Cause", "Cure"],
      findings.map((finding) => [scopeOf(finding), finding.cause, finding.cure ?? ""]),
    ),
    table(
      ["With its defaults", "Fault", "Cure"],
      subject.defaults.map((entry) => [scopeOf(entry), entry.fault, entry.cure]),
    ),
  ];
}

export function subjectsPage(cases: Case[], subjects: Subject[]): string {
  const overview = subjects.map((subject) => [
    `[${subject.name}](#${subject.name})`,
    subject.version,
    triedSummary(subject),
    String(cases.filter((one) => coverageOf(one, subject).supported).length),
  ]);
  return page([
    "# Subjects",
    generatedFrom("containers/subjects/"),
    paragraph(`A subject that is written from documentation only has never been started: its template renders, and may
      still be wrong. \`harness list coverage\` shows the cases that each cannot do, and why. Such a gap is in Weir's
      template, and not always in the product: [Adding a subject](adding-subjects.md) says how to close one.`),
    table(["Subject", "Pinned version", "Standing", `Cases, of ${cases.length}`], overview),
    ...subjects.flatMap(subjectSection),
  ]);
}
