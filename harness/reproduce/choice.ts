import { located } from "../../containers/common/units.ts";
import { parseWord } from "../catalog/parameters.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { UsageError } from "../errors.ts";
import type { Row } from "../results/schema.ts";
import { imageReference } from "../runtime/docker/subject-image.ts";
import type { SubjectChoice } from "../runtime/runtime.ts";

type Origin = Row["provenance"]["origin"];

const repositoryOf = (reference: string) => reference.replace(/@.*/s, "").replace(/:[^/]*$/, "");

/** Whether a row ran in an image that is not from the repository that its subject.yaml names. */
export function isForeignImage({ kind, name }: Origin, subject: Subject): boolean {
  return kind === "image" && repositoryOf(imageReference(subject, {}) ?? "") !== repositoryOf(name);
}

/**
 * Only the digest comes from the results file, which is untrusted. The repository comes from the local subject.yaml.
 */
function pinnedImage(origin: Origin, subject: Subject): string {
  const { name, digest } = origin;
  const reference = imageReference(subject, {});
  const advice = "If you trust that image, give it with --image.";
  if (!reference || isForeignImage(origin, subject)) {
    throw new UsageError(
      `it was run from the image ${JSON.stringify(name)}, which is not ${subject.name}'s. ${advice}`,
    );
  }
  if (!/^sha256:[0-9a-f]{64}$/.test(digest ?? "")) throw new UsageError(`its image has no sound digest. ${advice}`);
  return `${repositoryOf(reference)}@${digest}`;
}

/** Where to get the program that a row was run with. The user's flags take precedence. */
export function choiceFor({ provenance }: Row, subject: Subject, given: SubjectChoice): SubjectChoice {
  const { origin, subjectVersion } = provenance;
  if (given.binary) return { binary: given.binary };
  if (origin.kind === "local" && !given.image) {
    throw new UsageError(`it was run from a local build, ${origin.digest}. Give that program with --binary.`);
  }
  const fetched = origin.kind !== "local" && origin.kind !== "script";
  const isRouted = !given.image && (origin.kind === "archive" || origin.kind === "module");
  const version = fetched && subjectVersion ? located("subjectVersion", () => parseWord(subjectVersion)) : undefined;
  return {
    version,
    ...(isRouted && { route: origin.kind }),
    image: given.image ?? (origin.kind === "image" ? pinnedImage(origin, subject) : undefined),
  };
}
