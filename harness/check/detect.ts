import { basename, dirname, resolve } from "node:path";
import { SOURCES, type SourceKind, sourceTraits } from "../../containers/protocols/registry.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { suggest } from "../catalog/suggest.ts";
import { displayPath } from "../catalog/text-file.ts";
import { UsageError } from "../errors.ts";
import type { ConfigFiles } from "./config-files.ts";

/** Where a config takes its events from. */
export interface Input {
  source: SourceKind;
  port?: number | undefined;
  likelyPorts: number[];
  /** Of files: their pattern, the folder that the generator writes to, and the name of a lane's file. */
  files?: { pattern: string; dir: string; name: string | undefined } | undefined;
}

const PORT = /(?::|port\W{1,20})(\d{2,5})\b/gi;
const NAMED_PORT = /(?:(?:listen|address|bind)\W+[\w.]*:|port\W{1,20})(\d{2,5})\b/gi;
const TEXT_SOURCES = SOURCES.filter((name) => sourceTraits(name).carriesText);
const CONTAINERS = /^(.*)\/(containers|pods)\/[^/]*\*/;

export function detectSubject({ path, allText }: ConfigFiles, subjects: Subject[]): Subject {
  const scoreOf = ({ check }: Subject) =>
    check?.signs.filter((detectionPattern) => detectionPattern.test(`${basename(path)}\n${allText}`)).length ?? 0;
  const best = Math.max(0, ...subjects.map(scoreOf));
  const likeliest = subjects.filter((subject) => best > 0 && scoreOf(subject) === best);
  if (likeliest[0] && likeliest.length === 1) return likeliest[0];
  const choice =
    likeliest.length > 0
      ? `It may be for ${likeliest.map(({ name }) => name).join(" or ")}`
      : "Weir cannot tell which shipper it is for";
  throw new UsageError(`${displayPath(path)}: ${choice}. Name one with --subject; "harness list subjects" shows them.`);
}

/** `--source`: a source, and after a colon its port or its files. */
export function parseSource(typed: string): { source: SourceKind; place: string | undefined } {
  const [, name = "", place] = /^([^:]*)(?::(.*))?$/s.exec(typed) ?? [];
  const source = TEXT_SOURCES.find((known) => known === name);
  if (!source) throw new UsageError(`unknown source "${name}". ${suggest(name, TEXT_SOURCES)}`);
  if (
    place !== undefined &&
    sourceTraits(source).transport !== "files" &&
    !(/^\d+$/.test(place) && Number(place) >= 1 && Number(place) <= 65_535)
  ) {
    throw new UsageError(`"${place}" is not a port. Write ${source}:5140.`);
  }
  return { source, place };
}

/** Wildcards in a folder's name get a name of Weir's, and the first in the file's name gets the lane. */
function filesFor(source: SourceKind, typed: string, configDir: string): Input["files"] {
  const pattern = resolve(configDir, typed);
  if (sourceTraits(source).lanesAreContainers)
    return { pattern, dir: CONTAINERS.exec(pattern)?.[1] || dirname(dirname(pattern)), name: undefined };
  const dir = dirname(pattern).replace(/\*+/g, "weir");
  if (/[$?[{]/.test(pattern) || dir === "/")
    throw new UsageError(`Weir cannot make a file that matches ${typed}. Name one with --source file:PATH.`);
  const [first, ...rest] = basename(pattern).split(/\*+/);
  return { pattern, dir, name: rest.length > 0 ? `${first}weir-*${rest.join("")}` : first };
}

export function detectInput(
  config: ConfigFiles,
  subject: Subject,
  env: Record<string, string>,
  typed?: ReturnType<typeof parseSource>,
): Input {
  const text = config.allText.replace(/\$\{(?:env:)?(\w+)\}/g, (all, name) => env[name] ?? all);
  const isWanted = (source: SourceKind) =>
    !typed ||
    typed.source === source ||
    [source, typed.source].every((each) => sourceTraits(each).transport === "files");
  const matches = (subject.check?.inputs ?? []).flatMap(({ source, pattern }) => {
    const match = isWanted(source) && pattern.exec(text);
    return match ? { source, at: match.index, path: match[1] } : [];
  });
  const [hint] = matches.toSorted((a, b) => a.at - b.at);
  const containers = TEXT_SOURCES.find((name) => sourceTraits(name).lanesAreContainers);
  const hinted = hint?.path && CONTAINERS.test(hint.path) ? containers : hint?.source;
  // With no hint, what the started program listens on is taken for a stream of lines.
  const source =
    typed?.source ?? hinted ?? (TEXT_SOURCES.find((name) => sourceTraits(name).transport === "stream") as SourceKind);
  if (sourceTraits(source).transport === "files") {
    const path = typed?.place ?? hint?.path;
    if (!path)
      throw new UsageError(
        `${displayPath(config.path)}: Weir cannot tell which files it tails. Name them with --source ${source}:PATTERN.`,
      );
    return { source, likelyPorts: [], files: filesFor(source, path, dirname(config.path)) };
  }
  const numbers = [...text.slice(hint?.at).matchAll(hint ? PORT : NAMED_PORT), ...text.matchAll(PORT)];
  return {
    source,
    port: typed?.place ? Number(typed.place) : undefined,
    likelyPorts: [...new Set(Array.from(numbers, ([, port]) => Number(port)))],
  };
}
