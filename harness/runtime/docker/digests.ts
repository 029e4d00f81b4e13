import { type Engine, failedTo } from "./engine.ts";
import { inSameRepository, parseReference } from "./reference.ts";

interface Image {
  Id: string;
  RepoDigests?: string[] | null | undefined;
}

/** An image has a digest for each place that it was pulled from, and none after `docker load` or a build. */
export function registryDigest(name: string, { RepoDigests }: Image): string | undefined {
  const ofRepository = RepoDigests?.find((each) => inSameRepository(each, name));
  return parseReference(name).digest ?? parseReference(ofRepository ?? RepoDigests?.[0] ?? "").digest;
}

export function hasDigest({ Id, RepoDigests }: Image, digest: string): boolean {
  return Id === digest || (RepoDigests ?? []).some((each) => parseReference(each).digest === digest);
}

/**
 * A tag of the image that `REPOSITORY@DIGEST` means, where the digest is its id or comes from another registry. Only
 * that repository is searched, as the digest may come from an untrusted results file.
 */
export async function tagForDigest({ docker }: Engine, name: string): Promise<string | undefined> {
  const { digest } = parseReference(name);
  if (!digest) return undefined;
  const images = await docker.listImages().catch(failedTo("list its images"));
  return images
    .filter((image) => hasDigest(image, digest))
    .flatMap(({ RepoTags }) => RepoTags ?? [])
    .find((tag) => inSameRepository(tag, name));
}
