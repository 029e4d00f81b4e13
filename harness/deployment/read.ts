// Reads what the user hands over: a file, a folder or stdin.
import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { globSync } from "tinyglobby";
import { displayPath, isFolder, readStdin } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";
import { MAX_CONFIG_BYTES, type Origin, type Texts } from "../formats/files.ts";
import { formatOf } from "../formats/registry.ts";
import type { Deployment, Hints } from "./deployment.ts";
import { chooseMains, detectSubject, likeliestSubjects } from "./detect.ts";
import { deploymentIn } from "./manifests.ts";
import { isManifest, objectsOf } from "./objects.ts";
import { folderStore, listedStore, localFile } from "./stores.ts";
import { refuseUnrendered, refuseUnrenderedFolder } from "./unrendered.ts";

export const STDIN = "-";
const MOST_FILES = 500;
const CONFIG_FILES = "**/*.{conf,yaml,yml,toml,json,tql}";

/** The files in a folder that may be a config, by their paths. */
function textsIn(root: string, depth: number): Texts {
  const ignore = ["**/node_modules", "**/weir-check", "**/weir-check.yaml"];
  const paths = globSync(CONFIG_FILES, { cwd: root, absolute: true, deep: depth, ignore }).sort();
  if (paths.length > MOST_FILES)
    throw new UsageError(`${displayPath(root)}: it has more than the limit of ${MOST_FILES} files. Name the config.`);
  const store = folderStore(root);
  const texts: Texts = {};
  for (const path of paths) {
    try {
      texts[path] = store.find(path)?.text ?? "";
    } catch (error) {
      // If the config needs the file, reading the config says what is wrong with it.
      if (!(error instanceof UsageError)) throw error;
    }
  }
  return texts;
}

function fromFolder(typed: string, hints: Hints): Deployment {
  const [root, title] = [resolve(typed), displayPath(typed)];
  refuseUnrenderedFolder(title, readdirSync(root));
  const texts = textsIn(root, 3);
  const manifests = Object.entries(texts).filter(([path, text]) => /\.(ya?ml|json)$/.test(path) && isManifest(text));
  const plain = Object.fromEntries(Object.entries(texts).filter(([path]) => !manifests.some(([own]) => own === path)));
  if (manifests.length > 0 && (hints.workload || likeliestSubjects(plain, hints.subjects).length === 0)) {
    for (const [path, text] of manifests) refuseUnrendered(displayPath(path), displayPath(path), text);
    const objects = manifests.flatMap(([file, whole]) => objectsOf(displayPath(file), { file, whole }));
    return deploymentIn(title, objects, hints);
  }
  const subject = hints.subject ?? detectSubject(title, plain, hints.subjects);
  const mains = chooseMains(title, plain, subject);
  refuseUnrendered(displayPath(mains[0]), displayPath(mains[0]), plain[mains[0]] as string);
  return { title: displayPath(mains[0]), subject, mains, store: folderStore(root), workingDir: dirname(mains[0]) };
}

/** A main file may do nothing but include others, so those beside it can tell the shipper too. */
function fromFile(path: string, origin: Origin, hints: Hints): Deployment {
  const [title, root, own] = [displayPath(path), dirname(path), { [path]: origin.whole }];
  const isTelling = () => likeliestSubjects(own, hints.subjects).length > 0 || !/include/i.test(origin.whole);
  const subject = hints.subject ?? detectSubject(title, isTelling() ? own : textsIn(root, 2), hints.subjects);
  const main = new Map([[path, { text: origin.whole, origin, title }]]);
  return { title, subject, mains: [path], store: listedStore(main, folderStore(root)), workingDir: root };
}

function fromStdin(origin: Origin, hints: Hints): Deployment {
  const [title, text] = ["stdin", origin.whole];
  const subject = hints.subject ?? detectSubject(title, { [title]: text }, hints.subjects);
  const workingDir = formatOf(subject).usualFolder;
  const path = join(workingDir, /^[\w"]+:/m.test(text) ? "config.yaml" : "config.conf");
  return { title, subject, mains: [path], store: listedStore(new Map([[path, { text, origin, title }]])), workingDir };
}

function fromTyped(typed: string, hints: Hints): Deployment {
  if (typed !== STDIN && isFolder(typed)) return fromFolder(typed, hints);
  const title = typed === STDIN ? "stdin" : displayPath(typed);
  const origin =
    typed === STDIN ? { file: STDIN, whole: readStdin(MAX_CONFIG_BYTES) } : (localFile(typed).origin as Origin);
  if (origin.whole.trim() === "") throw new UsageError(`${title}: it is empty.`);
  if (!hints.subject || hints.subject.check?.format) refuseUnrendered(title, typed, origin.whole);
  if (isManifest(origin.whole)) return deploymentIn(title, objectsOf(title, origin), hints);
  return typed === STDIN ? fromStdin(origin, hints) : fromFile(origin.file, origin, hints);
}

export function readDeployment(typed: string, hints: Hints): Deployment {
  const deployment = fromTyped(typed, hints);
  const given = Object.entries(hints.files).map(
    ([path, local]) => [resolve(dirname(deployment.mains[0]), path), { ...localFile(local), title: local }] as const,
  );
  return { ...deployment, store: listedStore(new Map(given), deployment.store) };
}
