import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Subject } from "../../catalog/subject-schema.ts";
import { messageOf, RunError, UsageError } from "../../errors.ts";
import type { Activity, SubjectChoice } from "../runtime.ts";
import { Unavailable } from "../unavailable.ts";
import { type CacheEntry, cached, checkVersion, type Fetched, isCached, packagesDir } from "./cache.ts";
import { hashText } from "./digest.ts";
import { findOnPath } from "./path.ts";
import { runTool } from "./run-tool.ts";

/** A pinned Go program, for one platform. */
export interface GoModule {
  name: string;
  program: string;
  version: string;
  platform: string;
  /** A published module, with the hash that pins it; or a folder of the subject's, which its go.sum pins. */
  source: { module: string; sum: string | undefined } | { folder: string };
  package: string;
  tags: string[];
}

/** A folder has a file for each plugin that needs a tag. A module that has tags for its plugins takes any. */
function tagsFor(source: GoModule["source"], own: string[], plugins: string[] = []): string[] {
  const isTag = (plugin: string) =>
    "folder" in source ? existsSync(join(source.folder, `${plugin.replace(".", "-")}.go`)) : own.length > 0;
  const added = plugins.filter((plugin) => /^\w+\.\w+$/.test(plugin) && isTag(plugin));
  return [...new Set([...own, ...added.sort()])];
}

/** Undefined if the subject has no module of the chosen version. */
export function goModuleOf(
  subject: Subject,
  { version, plugins }: Pick<SubjectChoice, "version" | "plugins">,
  platform: string,
): GoModule | undefined {
  const { go, command = [] } = subject.process ?? {};
  if (!go) return undefined;
  const pinned = go.version ?? subject.version;
  const isOwn = (version ?? pinned) === pinned;
  const source = go.module
    ? { module: go.module, sum: isOwn ? go.sum : undefined }
    : { folder: join(subject.dir, go.folder ?? "") };
  if (!isOwn && !go.module) return undefined;
  const { name } = subject;
  const program = basename(command[0] ?? name);
  return {
    name,
    program,
    version: checkVersion(name, version ?? pinned),
    platform,
    source,
    package: go.package,
    tags: tagsFor(source, go.tags, plugins),
  };
}

export function moduleName({ source, name, version }: GoModule): string {
  return "module" in source ? `${source.module}@v${version}` : `${name}/${basename(source.folder)}@v${version}`;
}

/** Of what is built, and not of the program, whose bytes depend on the version of Go. */
function recipeHash({ source, version, platform, package: main, tags }: GoModule): string {
  const parts = "module" in source ? [source.module, source.sum ?? ""] : sourceFiles(source.folder);
  return hashText(...parts, version, platform, main, ...tags);
}

function sourceFiles(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.(go|mod|sum)$/.test(name),
    );
    return names.sort().flatMap((name) => [name, readFileSync(join(folder, name), "utf8")]);
  } catch (error) {
    throw new UsageError(`process.go.folder cannot be read: ${messageOf(error)}`);
  }
}

function entryOf(build: GoModule): CacheEntry {
  const { name, version, program } = build;
  return {
    title: `${name} ${version}`,
    folder: `${name}-${version}-go-${recipeHash(build).slice(0, 12)}`,
    fileName: program,
  };
}

export const isBuilt = (build: GoModule) => isCached(entryOf(build));

export function findGo({ name }: GoModule): string {
  const go = findOnPath("go") ?? findOnPath("/usr/local/go/bin/go");
  if (go) return go;
  throw new Unavailable(
    `${name} can be built with Go, and there is none on PATH. Install Go, or give a program with --binary.`,
  );
}

/** A static program, built with the user's own Go, which knows their proxy. */
export function buildModule(build: GoModule, activity: Activity): Promise<Fetched> {
  const entry = entryOf(build);
  const { title } = entry;
  return cached(entry, activity, async ({ work, file }) => {
    const go = findGo(build);
    const [system, architecture] = build.platform.split("-");
    const target = { GOOS: system, GOARCH: architecture === "x64" ? "amd64" : architecture };
    const env = { ...process.env, ...target, CGO_ENABLED: "0", GOFLAGS: "", GOWORK: "off", GOTMPDIR: work };
    const counts = { modules: 0, packages: 0 };
    const complaints: string[] = [];
    const onLine = (line: string) => {
      if (line.startsWith("go: downloading ")) counts.modules++;
      else if (/^[\w./~-]+$/.test(line)) counts.packages++;
      else complaints.push(line.trim());
      activity.status(`Building ${title}: ${counts.modules} modules downloaded, ${counts.packages} packages compiled`);
    };
    const run = (cwd: string, ...args: string[]) => runTool(go, args, { env, cwd, signal: activity.signal, onLine });
    const failed = (cause = complaints.slice(-3).join(" ")) =>
      new Unavailable(
        `Go could not build ${moduleName(build)} (${cause.replace(/\s+/g, " ").slice(0, 500)}). Give a program with --binary.`,
      );

    activity.note(`Building ${title} with Go, once, into ${packagesDir()}. That may take a few minutes.`);
    const folderOf = async ({ source }: GoModule) => {
      if ("folder" in source) return source.folder;
      const { stdout } = await run(work, "mod", "download", "-json", moduleName(build));
      const found: { Dir?: string; Sum?: string; Error?: string } = JSON.parse(stdout || "{}");
      if (found.Error || !found.Dir) throw failed(found.Error);
      if (source.sum && found.Sum !== source.sum) {
        throw new RunError(
          `${moduleName(build)} has the hash ${found.Sum}, not the pinned ${source.sum}. Check which proxy Go uses.`,
        );
      }
      return found.Dir;
    };
    const flags = ["-v", "-trimpath", "-buildvcs=false", "-mod=readonly", `-tags=${build.tags.join(",")}`, "-o", file];
    if (!(await run(await folderOf(build), "build", ...flags, build.package)).ok) throw failed();
    return recipeHash(build);
  });
}
