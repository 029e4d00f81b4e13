// Finds the shipper in Kubernetes manifests.
import { dirname, extname, join, resolve } from "node:path";
import type { Subject } from "../catalog/subject-schema.ts";
import { UsageError } from "../errors.ts";
import type { Store, Texts } from "../formats/files.ts";
import { formatOf } from "../formats/registry.ts";
import { type Container, containersOf } from "./containers.ts";
import type { Deployment, Hints } from "./deployment.ts";
import { chooseMains, likeliestMains, likeliestSubjects } from "./detect.ts";
import { entriesOf, type KubernetesObject } from "./objects.ts";
import { listedStore, type NamedFile, unmountedStore } from "./stores.ts";

interface Candidate {
  names: string[];
  deploy(): Deployment;
}

const textsOf = (files: Map<string, NamedFile>): Texts =>
  Object.fromEntries([...files].map(([path, { text }]) => [path, text]));

/** The name of an image's repository, and the version in its tag. */
export function partsOfImage(image = ""): { name: string; version: string | undefined } {
  const [, name = "", tag = ""] = /([^/:@]*)(?::([^/@]*))?(?:@.*)?$/.exec(image) ?? [];
  return { name, version: /^v?(\d+(?:\.\d+)+)/.exec(tag)?.[1] };
}

function subjectOfImage(image: string | undefined, subjects: Subject[]): Subject | undefined {
  const { name } = partsOfImage(image);
  return subjects.find((subject) => subject.check?.signs.length && formatOf(subject).images.test(name));
}

/** The mounted files that the command names, alone or by their folder. */
function namedBy({ words, files, workingDir = "/" }: Container): string[] {
  const paths = words.flatMap((word) => word.split(/[\s=,]+|file:/)).filter((word) => /[./]/.test(word));
  const named = paths.map((path) => resolve(workingDir, path));
  const isFolderFlag = words.some((word) => /--config-dir/.test(word));
  return [...files.keys()].filter((file) => named.includes(file) || (isFolderFlag && named.includes(dirname(file))));
}

function inContainer(title: string, container: Container, hints: Hints): Candidate[] {
  const { files, names, pod } = container;
  const all = textsOf(files);
  const subject =
    hints.subject ?? subjectOfImage(pod.image, hints.subjects) ?? likeliestSubjects(all, hints.subjects)[0];
  if (!subject) return [];
  const named = namedBy(container).map((path) => [path, all[path] as string] as const);
  const texts = named.length > 0 ? Object.fromEntries(named) : all;
  if (likeliestMains(texts, subject).length === 0) return [];
  const deploy = () => {
    const own = `${title} (${names[0]})`;
    const mains = chooseMains(own, texts, subject);
    const workingDir = resolve("/", container.workingDir ?? dirname(mains[0]));
    return { title: own, subject, mains, store: listedStore(files, unmountedStore(files)), workingDir, pod };
  };
  return [{ names, deploy }];
}

/** With no workload that mounts it, its files stand where the shipper's image has its own. */
function inConfigMap(title: string, object: KubernetesObject, others: Store, hints: Hints): Candidate[] {
  const entries = entriesOf(object);
  const subject = hints.subject ?? likeliestSubjects(textsOf(entries), hints.subjects)[0];
  if (!subject) return [];
  const workingDir = formatOf(subject).usualFolder;
  const files = new Map(
    [...entries].map(([key, file]) => [join(workingDir, extname(key) ? key : `${key}.yaml`), file]),
  );
  if (likeliestMains(textsOf(files), subject).length === 0) return [];
  const deploy = () => {
    const own = `${title} (${object.name})`;
    const mains = chooseMains(own, textsOf(files), subject);
    return { title: own, subject, mains, store: listedStore(files, others), workingDir };
  };
  return [{ names: [object.name], deploy }];
}

function whyNone(containers: Container[], hints: Hints): string {
  const shipper = containers.find(({ pod, missing }) => missing[0] && subjectOfImage(pod.image, hints.subjects));
  if (shipper)
    return `${shipper.names[0]} mounts the ConfigMap ${shipper.missing[0]}, which is not there. Give both manifests, in one folder or one stream.`;
  return "no ConfigMap or workload in it has a config of a shipper that Weir knows. If one has, name the shipper with --subject.";
}

export function deploymentIn(title: string, objects: KubernetesObject[], hints: Hints): Deployment {
  const containers = containersOf(objects);
  const configMaps = objects.filter(({ kind }) => kind === "ConfigMap");
  const allFiles = unmountedStore(new Map(configMaps.flatMap((object) => [...entriesOf(object)])));
  const mounted = containers.flatMap((container) => inContainer(title, container, hints));
  const candidates =
    mounted.length > 0 ? mounted : configMaps.flatMap((object) => inConfigMap(title, object, allFiles, hints));
  if (candidates.length === 0) throw new UsageError(`${title}: ${whyNone(containers, hints)}`);
  const { workload } = hints;
  const isAsked = ({ names }: Candidate) => workload === undefined || [...names, names.join("/")].includes(workload);
  const [chosen, another] = candidates.filter(isAsked);
  if (chosen && !another) return chosen.deploy();
  const listed = candidates.slice(0, 10).map(({ names }) => names.filter(Boolean).join("/"));
  const fault = chosen ? "it has several shippers" : `it has no shipper called "${workload}"`;
  throw new UsageError(`${title}: ${fault}. Choose one with --workload: ${listed.join(", ")}.`);
}
