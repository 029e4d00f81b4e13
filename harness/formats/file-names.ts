// Makes up files that a config's pattern matches.
import { basename, dirname } from "node:path";
import picomatch from "picomatch";
import { pathsOf, USUAL_NAMES } from "../../containers/protocols/container-logs/names.ts";
import { SOURCES, type SourceKind, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Input } from "../plan/pipeline.ts";
import type { Feed } from "./config.ts";

export type Files = Required<Pick<Input, "source" | "dir" | "files">>;
type Tailed = Pick<Feed, "excludes" | "logFormat"> & { glob: string };

const CONTAINERS = SOURCES.find((name) => sourceTraits(name).lanesAreContainers) as SourceKind;
const KUBELET_FOLDER = /^([^*?[{]*)\/(?:containers|pods)\//;
const DOCKER_FOLDER = /^([^*?[{]*\/docker\/containers)\//;
/** An empty folder there would hide the shipper's program, or Weir's. */
const NEEDED_FOLDER = /^\/((proc|sys|dev|bin|sbin|lib|lib64|weir|usr\/(bin|sbin|lib))(\/|$)|(etc|usr|usr\/local)?$)/;
const MOST_WORDS = 6;
const MOST_WILDCARDS = 12;

/** A pattern with no folder is for a file's name alone. Some shippers let `*` match a slash too. */
function matches(glob: string, path: string, isLoose = false): boolean {
  const own = glob.includes("/") || isLoose ? path : basename(path);
  return picomatch.isMatch(own, glob, { dot: true, noextglob: true, nonegate: true, bash: isLoose });
}

const isTaken = ({ glob, excludes = [] }: Tailed, path: string) =>
  matches(glob, path) && !excludes.some((each) => matches(each, path) || matches(each, path, true));

/** The pattern with one of its choices made at each place, and with its `*` left. Fluent Bit reads `**` as one folder. */
const spelt = (glob: string) =>
  glob
    .replace(/\{([^,}]*)[^}]*\}/g, "$1")
    .replace(/\[[!^][^\]]*\]|\?/g, "x")
    .replace(/\[(.)[^\]]*\]/g, "$1")
    .replace(/\*+/g, "*");

/** Of the names that fit, those that the fewest `others` take too. */
function containerFiles(tailed: Tailed, dir: string, others: Tailed[]): Files | undefined {
  const words = [
    ...new Set(
      spelt(tailed.glob)
        .slice(dir.length)
        .split(/[*_/]|\.log$/),
    ),
  ]
    .map((word) => word.replace(/^[-.]+|[-.]+$/g, ""))
    .filter((word) => !/^(containers|pods|)$/.test(word))
    .slice(0, MOST_WORDS);
  const choices = (usual: string) => [usual, ...words];
  const fitting = choices(USUAL_NAMES.namespace).flatMap((namespace) =>
    choices(USUAL_NAMES.container).flatMap((container) =>
      choices(USUAL_NAMES.pod).flatMap((pod) => {
        const names = { namespace, pod, container };
        const { file, link = file } = pathsOf(dir, {
          seed: 0,
          lane: 0,
          pod: 0,
          restarts: 0,
          hasBackslash: false,
          names,
        });
        const takes = (each: Tailed) => isTaken(each, file) || isTaken(each, link);
        return takes(tailed) ? { names, readers: others.filter(takes).length } : [];
      }),
    ),
  );
  const [best] = fitting.sort((a, b) => a.readers - b.readers);
  const files = { containers: best?.names, logFormat: tailed.logFormat, isStdoutOnly: true };
  return best && { source: CONTAINERS, dir, files };
}

function dockerFiles(tailed: Tailed, dir: string): Files | undefined {
  const { file } = pathsOf(dir, { seed: 0, lane: 0, pod: 0, restarts: 0, hasBackslash: false, names: "docker" });
  const files = { containers: "docker", logFormat: "docker", isStdoutOnly: true } as const;
  return isTaken(tailed, file) ? { source: CONTAINERS, dir, files } : undefined;
}

/** Wildcards in a folder's name get a name of Weir's, and the first in the file's name gets the lane. */
function plainFiles(tailed: Tailed): Files | undefined {
  const pattern = spelt(tailed.glob);
  const dir = dirname(pattern).replaceAll("*", "weir");
  const [first = "", ...rest] = basename(pattern).split("*");
  const name = rest.length > 0 ? `${first}weir-*${rest.join("")}` : first;
  return isTaken(tailed, `${dir}/${name.replace("*", "0")}`) ? { source: "file", dir, files: { name } } : undefined;
}

/** Or why there can be none. The patterns are absolute. */
export function filesFor(tailed: Tailed, others: Tailed[]): Files | string {
  const isPlain = (glob: string) => glob.length < 1000 && glob.split(/[*{]+/).length <= MOST_WILDCARDS;
  if (![tailed.glob, ...(tailed.excludes ?? [])].every(isPlain))
    return "its pattern is too long, or has too many wildcards";
  const [docker, kubelet] = [DOCKER_FOLDER, KUBELET_FOLDER].map((pattern) => pattern.exec(tailed.glob)?.[1]);
  const plainOthers = others.filter(({ glob, excludes = [] }) => [glob, ...excludes].every(isPlain));
  const files =
    (docker && dockerFiles(tailed, docker)) ||
    (!docker && kubelet && containerFiles(tailed, kubelet, plainOthers)) ||
    plainFiles(tailed);
  if (!files) return "Weir cannot make a file that its pattern takes. Name one with --source file:PATH";
  return NEEDED_FOLDER.test(files.dir ?? "") ? "its files are in a folder of the system" : files;
}
