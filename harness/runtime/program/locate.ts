import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { Subject } from "../../catalog/subject-schema.ts";
import { messageOf, UsageError } from "../../errors.ts";
import type { SubjectChoice } from "../runtime.ts";
import { Unavailable } from "../unavailable.ts";
import { type Archive, archiveOf, fileNameOf, isArchiveCached } from "./archive.ts";
import { findGo, type GoModule, goModuleOf, isBuilt, moduleName } from "./go-module.ts";
import { findOnPath, isExecutable } from "./path.ts";
import type { Wheel } from "./pip.ts";
import { findPip } from "./pip.ts";
import { isDownloaded } from "./wheel.ts";

/** Where a subject's program comes from. A script with no `file` is the one that the subject's command names. */
export type Location = Route | { kind: "local"; file: string } | { kind: "script"; file?: string };

/** A pinned program that Weir fetches itself. */
export type Route =
  | { kind: "package"; wheel: Wheel }
  | { kind: "archive"; archive: Archive; isUntried: boolean }
  | { kind: "module"; module: GoModule };

export const isRoute = (location: Location): location is Route =>
  location.kind !== "local" && location.kind !== "script";

/** The places to try, best first. Downloads and runs nothing. `platform` is that of the subject's host, such as `linux-x64`. */
export function locate(subject: Subject, choice: SubjectChoice, platform: string): Location[] {
  if (!subject.process) {
    throw new Unavailable(`${subject.name} runs only from an image: its subject.yaml has no "process" command.`);
  }
  if (choice.binary) return [locateBinary(choice.binary)];
  const { command, installFolders = [], package: pinned } = subject.process;
  if (pinned) {
    const version = choice.version ?? subject.version;
    const sha256 = version === subject.version ? pinned.sha256[platform] : undefined;
    const { pypi: name, path } = pinned;
    const formerPaths = version === subject.version ? undefined : pinned.formerPaths;
    return [{ kind: "package", wheel: { name, version, platform, path, formerPaths, sha256 } }];
  }
  const word = (command[0] ?? "").replace(/\{\{-?\s*(subjectDir|version)\s*-?\}\}/g, (_, name) =>
    name === "version" ? (choice.version ?? subject.version) : subject.dir,
  );
  if (word === "node") return [{ kind: "script" }];
  const file = word.includes("/") ? resolve(subject.dir, word) : findOnPath(word, installFolders);
  const routes = routesOf(subject, choice, platform);
  const asked = routes.filter(({ kind }) => kind === choice.route);
  if (asked.length > 0) return asked;
  if (file && isExecutable(file)) return [{ kind: "local", file }, ...routes];
  if (routes.length > 0) return routes;
  const places = ["on PATH", ...installFolders.map((folder) => `in ${folder}`)].join(" or ");
  const fault = file ? `${file} is not an executable file` : `${word} is not ${places}`;
  throw new Unavailable(`${fault}. Install ${subject.name}, or give its path with --binary.`);
}

/** The maker's archive comes before a build, unless only the build is in the cache. */
function routesOf(subject: Subject, choice: SubjectChoice, platform: string): Route[] {
  const archive = archiveOf(subject, choice.version ?? subject.version, platform);
  const module = goModuleOf(subject, choice, platform);
  const isUntried = subject.process?.archive?.fetched === false;
  const routes: Route[] = [];
  if (archive) routes.push({ kind: "archive", archive, isUntried });
  if (module) routes.push({ kind: "module", module });
  return archive && module && isBuilt(module) && !isArchiveCached(archive) ? routes.reverse() : routes;
}

export async function describeLocations([first, ...others]: Location[]): Promise<string> {
  if (!first) return "";
  const text = await describeLocation(first);
  const isSure = first.kind !== "archive" || isArchiveCached(first.archive);
  return isSure || !others[0] ? text : `${text}; or else ${await describeLocation(others[0]).catch(messageOf)}`;
}

async function describeLocation(location: Location): Promise<string> {
  if (!isRoute(location)) return location.file ?? "a Node script";
  if (location.kind === "archive") {
    const title = `the release archive ${fileNameOf(location.archive)}`;
    if (isArchiveCached(location.archive)) return `${title}, in the cache`;
    return `${title}, which the first run downloads${location.isUntried ? " (an untried route)" : ""}`;
  }
  if (location.kind === "module") {
    const title = `the Go module ${moduleName(location.module)}`;
    if (isBuilt(location.module)) return `${title}, in the cache`;
    findGo(location.module);
    return `${title}, which the first run builds`;
  }
  const { wheel } = location;
  const title = `the PyPI package ${wheel.name} ${wheel.version}`;
  if (isDownloaded(wheel)) return `${title}, in the cache`;
  await findPip(wheel);
  return `${title}, which the first run downloads${wheel.sha256 ? "" : ` if there is one for ${wheel.platform}`}`;
}

function locateBinary(binary: string): Location {
  const isFile = statSync(binary, { throwIfNoEntry: false })?.isFile();
  const file = isFile ? resolve(binary) : binary.includes("/") ? undefined : findOnPath(binary);
  if (!file) throw new UsageError(`--binary ${binary}: there is no such file.`);
  if (/\.[cm]?js$/.test(file)) return { kind: "script", file };
  if (!isExecutable(file)) throw new UsageError(`--binary ${binary} is not executable. Try: chmod +x ${binary}`);
  return { kind: "local", file };
}
