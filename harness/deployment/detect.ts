import { basename } from "node:path";
import type { Subject } from "../catalog/subject-schema.ts";
import { UsageError } from "../errors.ts";
import type { Texts } from "../formats/files.ts";
import { withoutComments } from "../formats/mentioned.ts";
import { formatOf } from "../formats/registry.ts";

function scoreOf({ check }: Subject, path: string, text: string): number {
  if (!check?.signs[0]) return 0;
  const searched = `${basename(path)}\n${withoutComments(text)}`;
  return check.signs.filter((detectionPattern) => detectionPattern.test(searched)).length;
}

/** The subjects whose patterns match one of the files best. Empty if none matches. */
export function likeliestSubjects(texts: Texts, subjects: Subject[]): Subject[] {
  const scores = subjects.map((subject) =>
    Math.max(0, ...Object.entries(texts).map(([path, text]) => scoreOf(subject, path, text))),
  );
  return subjects.filter((_, index) => scores[index] === Math.max(1, ...scores));
}

/** `title` is for the message. */
export function detectSubject(title: string, texts: Texts, subjects: Subject[]): Subject {
  const likeliest = likeliestSubjects(texts, subjects);
  if (likeliest[0] && likeliest.length === 1) return likeliest[0];
  const choice =
    likeliest.length > 0
      ? `It may be for ${likeliest.map(({ name }) => name).join(" or ")}`
      : "Weir cannot tell which shipper it is for";
  throw new UsageError(`${title}: ${choice}. Name one with --subject; "harness list subjects" shows them.`);
}

/** The files that the shipper's command would name. Several, unless it merges them, leave that open. */
export function likeliestMains(texts: Texts, subject: Subject): string[] {
  const { mainNames, mergesFiles } = formatOf(subject);
  const paths = Object.keys(texts).sort();
  const hasSigns = (path: string) => scoreOf(subject, path, texts[path] as string) > 0;
  const isNamed = (path: string) => mainNames.test(basename(path));
  const isIncluded = (path: string) => paths.some((other) => other !== path && texts[other]?.includes(basename(path)));
  const tests = [
    (path: string) => isNamed(path) && hasSigns(path),
    ...(mergesFiles ? [] : [isNamed]),
    (path: string) => /^\s*@include\b/im.test(texts[path] as string) && !isIncluded(path),
    (path: string) => hasSigns(path) && !isIncluded(path),
    () => paths.length === 1,
  ];
  return tests.map((test) => paths.filter(test)).find((found) => found.length > 0) ?? [];
}

export function chooseMains(title: string, texts: Texts, subject: Subject): [string, ...string[]] {
  const [first, ...others] = likeliestMains(texts, subject);
  if (first === undefined) throw new UsageError(`${title}: none of its files is a config of ${subject.name}.`);
  if (others.length === 0 || formatOf(subject).mergesFiles) return [first, ...others];
  const names = [first, ...others].slice(0, 8).map((path) => basename(path));
  throw new UsageError(`${title}: it has several configs: ${names.join(", ")}. Check one at a time.`);
}
