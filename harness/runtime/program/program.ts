import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { mkdtemp } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Subject } from "../../catalog/subject-schema.ts";
import { RunError } from "../../errors.ts";
import { logProcess } from "../../log.ts";
import { helpersDir } from "../../paths.ts";
import type { Origin } from "../../results/schema.ts";
import type { Activity, Launch, SubjectChoice } from "../runtime.ts";
import { invocationFolder, removeFolder } from "../temp-folders.ts";
import { failedFetches, firstAvailable, Unavailable } from "../unavailable.ts";
import { PLAIN_PATH, subjectEnvironment } from "../variables.ts";
import { confinementWarning } from "./apparmor.ts";
import { fetchArchive, fileNameOf } from "./archive.ts";
import type { Fetched } from "./cache.ts";
import { cachedHash } from "./digest.ts";
import { staticArchitecture } from "./elf.ts";
import { filesIn, hashFiles } from "./files.ts";
import { buildModule, moduleName } from "./go-module.ts";
import { isRoute, type Location, type Route } from "./locate.ts";
import { fetchWheel } from "./wheel.ts";

/** A subject's program, present on this machine. */
export interface Program {
  /** An executable, or a script from `--binary`. Undefined for a `node` command that runs as it is written. */
  file: string | undefined;
  version: string | null;
  origin: Origin;
}

/** The first of the locations that gives a program. `check` may refuse one, by throwing `Unavailable`. */
export function fetchProgram(
  locations: Location[],
  subject: Subject,
  choice: SubjectChoice,
  activity: Activity,
  check?: (program: Program) => Promise<void>,
): Promise<Program> {
  return firstAvailable(
    locations.map((location) => async (reasons) => {
      if (reasons.length > 0) activity.note(reasons.join(" "));
      const program = await (isRoute(location)
        ? fetchRoute(location, activity)
        : localProgram(location, subject, choice, activity));
      await check?.(program);
      return program;
    }),
  );
}

function planOf(route: Route, activity: Activity): { name: string; version: string; fetch(): Promise<Fetched> } {
  switch (route.kind) {
    case "package": {
      const { name, version } = route.wheel;
      return { name: `${name}==${version}`, version, fetch: () => fetchWheel(route.wheel, activity) };
    }
    case "archive":
      return {
        name: fileNameOf(route.archive),
        version: route.archive.version,
        fetch: () => fetchArchive(route.archive, activity),
      };
    case "module":
      return {
        name: moduleName(route.module),
        version: route.module.version,
        fetch: () => buildModule(route.module, activity),
      };
  }
}

async function fetchRoute(route: Route, activity: Activity): Promise<Program> {
  const { name, version, fetch } = planOf(route, activity);
  const origin = { kind: route.kind, name, digest: null };
  try {
    const { file, sha256 } = await fetch();
    return { file, version, origin: { ...origin, digest: `sha256:${sha256}` } };
  } catch (error) {
    if (error instanceof RunError) failedFetches.set(error, { version, origin });
    throw error;
  }
}

/** A script is whichever release is asked for, if its templates act on `version`. */
function scriptVersion(subject: Subject, choice: SubjectChoice): string {
  if (choice.version === undefined) return subject.version;
  const config = readFileSync(join(subject.dir, subject.config), "utf8");
  const templates = [config, ...(subject.process?.command ?? []), ...Object.values(subject.env)];
  return templates.some((text) => /\{[{%][^}]*\bversion\b/.test(text)) ? choice.version : subject.version;
}

async function localProgram(
  location: Exclude<Location, Route>,
  subject: Subject,
  choice: SubjectChoice,
  activity: Activity,
): Promise<Program> {
  const { kind, file } = location;
  const reported = file
    ? kind === "local" && (await askVersion(file, subject, activity))
    : scriptVersion(subject, choice);
  if (choice.version && reported && reported !== choice.version) {
    throw new Unavailable(
      `the local ${subject.name} is version ${reported}, not ${choice.version}. Give that version's program with --binary, or drop --subject-version.`,
    );
  }
  const hash = await (file ? cachedHash(file, activity.signal) : hashScripts(subject, choice, activity.signal));
  const name = basename(file ?? subject.process?.command.find(isScript) ?? subject.name);
  return { file, version: reported || choice.version || null, origin: { kind, name, digest: `sha256:${hash}` } };
}

/** The subject's command with its program put in. `places` has Node and the program's file as the subject sees them. */
export function commandFor(program: Program, launch: Launch, places: { node: string; file: string | undefined }) {
  const [first, ...rest] = launch.process ?? [];
  if (!places.file) return [places.node, ...rest];
  if (program.origin.kind !== "script") return [places.file, ...rest];
  if (first !== "node") return [places.node, places.file, ...rest];
  const script = rest.findIndex((word) => !word.startsWith("-"));
  return [places.node, ...(script < 0 ? [...rest, places.file] : rest.with(script, places.file))];
}

const isScript = (word: string) => /\.[cm]?[jt]s$/.test(word);

async function hashScripts(subject: Subject, { outputs }: SubjectChoice, signal: AbortSignal): Promise<string> {
  const files = await filesIn(subject.dir, "subject", outputs);
  for (const word of subject.process?.command ?? []) {
    if (word.includes("helpersDir")) files[basename(word)] = join(helpersDir, basename(word));
  }
  return hashFiles(files, signal);
}

async function askVersion(file: string, subject: Subject, activity: Activity): Promise<string | undefined> {
  const { signal } = activity;
  const args = subject.process?.versionArgs;
  // A program for the subject's host may be one that this host cannot run.
  if (!args || ((await staticArchitecture(file)) ?? process.arch) !== process.arch) return undefined;
  const home = await mkdtemp(join(invocationFolder(), "version-"));
  const env = { PATH: PLAIN_PATH, ...subjectEnvironment(home) };
  const output = await new Promise<string>((resolve) => {
    const options = { cwd: home, env, signal, timeout: 30_000, killSignal: "SIGKILL" } as const;
    const child = execFile(file, args, options, (error, stdout, stderr) =>
      resolve(error ? "" : `${stdout}\n${stderr}`),
    );
    logProcess(child).stdin?.end();
    // At once: until the event loop turns, even a process that has ended is still in procfs.
    const warning = child.pid && confinementWarning(file, child.pid);
    if (warning) activity.note(warning);
  });
  removeFolder(home);
  signal.throwIfAborted();
  return output.match(/\d+(\.\d+)+(-?(alpha|beta|rc|dev)[.\d]*\b)?/)?.[0];
}
