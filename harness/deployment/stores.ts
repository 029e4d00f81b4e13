// Where the files of a config are looked for.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { displayPath, isFolder, isInside, leadsOutOf, readText } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";
import { MAX_CONFIG_BYTES, type Store, type StoredFile } from "../formats/files.ts";

export function localFile(file: string): StoredFile {
  const text = readText(file, MAX_CONFIG_BYTES);
  return { text, origin: { file: resolve(file), whole: text } };
}

/** The path, and then each of its ends under `root`, the longest first. */
function placesOf(path: string, root: string): string[] {
  const steps = path.split("/").filter(Boolean);
  if (isInside(root, path)) return [path];
  return [...steps.keys()].map((index) => join(root, ...steps.slice(index)));
}

/** A folder of this host, and nothing outside it. An absolute path finds a file that lies in it under the same end. */
export function folderStore(root: string): Store {
  const fileAt = (path: string) => placesOf(path, root).find((place) => existsSync(place) && !isFolder(place));
  const checked = (place: string) => {
    if (!leadsOutOf(root, place)) return place;
    throw new UsageError(
      `${displayPath(place)} is a link out of the config's folder, and Weir reads nothing there. To hand the file over, give --file ${place}=LOCAL.`,
    );
  };
  return {
    find(path) {
      const place = fileAt(path);
      return place === undefined ? undefined : localFile(checked(place));
    },
    namesIn(folder) {
      const place = placesOf(folder, root).find(isFolder);
      return place === undefined ? [] : readdirSync(checked(place)).filter((name) => !isFolder(join(place, name)));
    },
    describe: (path) => displayPath(fileAt(path) ?? path),
  };
}

export type NamedFile = StoredFile & { title: string };

/** These files, and then those of `rest`. */
export function listedStore(files: Map<string, NamedFile>, rest?: Store): Store {
  const namesIn = (folder: string) => [...files.keys()].filter((path) => dirname(path) === folder);
  return {
    find: (path) => files.get(path) ?? rest?.find(path),
    namesIn: (folder) => [
      ...new Set([...namesIn(folder).map((path) => basename(path)), ...(rest?.namesIn(folder) ?? [])]),
    ],
    describe: (path) => files.get(path)?.title ?? rest?.describe(path) ?? path,
  };
}

/** Files that nothing says where to mount. Each is found under any path that ends in its name. */
export function unmountedStore(files: Map<string, NamedFile>): Store {
  const byName = new Map([...files].map(([path, file]) => [basename(path), file]));
  return {
    find: (path) => byName.get(basename(path)),
    namesIn: () => [],
    describe: (path) => byName.get(basename(path))?.title ?? path,
  };
}
