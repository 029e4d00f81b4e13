import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { messageOf, UsageError } from "../errors.ts";
import { packageDir } from "../paths.ts";
import type { CaseKeys } from "./case-keys.ts";
import { type Case, caseSchema } from "./case-schema.ts";
import { caseWarnings } from "./case-warnings.ts";
import { listsDestinations, readDestinationCases } from "./destination-cases.ts";
import { saveParsed } from "./parsed-yaml.ts";
import { type Subject, subjectSchema } from "./subject-schema.ts";
import { suggest } from "./suggest.ts";
import { displayPath, isFolder, leadsOutOf, readText } from "./text-file.ts";
import { parseYaml, readYaml } from "./yaml-file.ts";

export interface Catalog {
  cases: Case[];
  subjects: Subject[];
  /** What failed to load, by file or folder name. It is an error only for a command that asks for it. */
  broken: { kind: Kind; name: string; message: string }[];
}

type Kind = "case" | "subject";

const YAML = /\.ya?ml$/i;

export function loadCase(file: string): Case {
  const warnings: string[] = [];
  const data = readYaml(file, caseSchema, (typed, placeOf) => {
    for (const [path, text] of caseWarnings(typed)) warnings.push(`${placeOf(path)}: ${text}`);
  });
  return { ...caseOf(data, file), ...(warnings.length > 0 && { warnings }) };
}

/** A file of cases/destinations/ stands for several. */
export function loadCasesIn(file: string): Case[] {
  return listsDestinations(file) ? readDestinationCases(file).map((data) => caseOf(data, file)) : [loadCase(file)];
}

export function caseOf(data: CaseKeys, file: string): Case {
  const { name, title, description, subjects, otherSinks, params, ...asked } = data;
  const sorted = Object.entries(params).sort(([a], [b]) => (a < b ? -1 : 1));
  const digest = createHash("sha256").update(JSON.stringify([asked, sorted]));
  return { ...data, file: resolve(file), hash: `sha256:${digest.digest("hex")}` };
}

export function subjectFileIn(dir: string): string | undefined {
  return ["subject.yaml", "subject.yml"].map((name) => join(dir, name)).find(existsSync);
}

/** Takes the subject's folder, or its subject.yaml. */
export function loadSubject(path: string): Subject {
  const file = YAML.test(path) ? path : subjectFileIn(path);
  if (!file) {
    const cause = existsSync(path) ? "it has no subject.yaml" : "there is no such folder";
    throw new UsageError(`${displayPath(path)} is not a subject: ${cause}.`);
  }
  const subject = { ...readYaml(file, subjectSchema), dir: resolve(dirname(file)) };
  const stray = [subject.config, ...subject.files].find((name) => leadsOutOf(subject.dir, join(subject.dir, name)));
  if (stray === undefined) return subject;
  throw new UsageError(`${displayPath(file)}: ${stray} is a link that leads outside the subject's folder. Copy it in.`);
}

function entriesOf(folder: string): string[] {
  if (!isFolder(folder)) return [];
  const names = readdirSync(folder).filter((name) => !name.startsWith("."));
  return names.sort().map((name) => join(folder, name));
}

/** An entry of a later folder takes the place of an earlier folder's, even when it is broken. */
function gather<T extends { name: string }>(
  kind: Kind,
  folders: string[][],
  load: (path: string) => T,
  first: T[] = [],
) {
  const loaded = new Map(first.map((entry) => [entry.name, entry]));
  const broken: Catalog["broken"] = [];
  const stemOf = (path: string) => basename(path, kind === "case" ? extname(path) : "");
  for (const paths of folders) {
    const taken = new Map<string, string>();
    for (const path of paths) {
      try {
        const entry = load(path);
        const owner = entry.name === stemOf(path) ? undefined : paths.find((other) => stemOf(other) === entry.name);
        const rival = taken.get(entry.name) ?? owner;
        if (rival) {
          throw new UsageError(`${displayPath(path)}: the name "${entry.name}" is taken by ${displayPath(rival)}.`);
        }
        taken.set(entry.name, path);
        loaded.set(entry.name, entry);
      } catch (error) {
        if (!(error instanceof UsageError)) throw error;
        loaded.delete(stemOf(path));
        broken.push({ kind, name: stemOf(path), message: messageOf(error) });
      }
    }
  }
  return { entries: [...loaded.values()].sort((a, b) => a.name.localeCompare(b.name, "en")), broken };
}

const caseFilesIn = (root: string) => entriesOf(join(root, "cases")).filter((path) => YAML.test(path));
const destinationFiles = () => entriesOf(join(packageDir, "cases", "destinations"));
const subjectDirsIn = (root: string) => entriesOf(join(root, "containers", "subjects")).filter(subjectFileIn);

/** For the build. A file with a mistake is left for the command that reads it to report. */
export function parseBuiltIns(): void {
  const files = [
    ...caseFilesIn(packageDir),
    ...destinationFiles(),
    ...subjectDirsIn(packageDir).flatMap((dir) => subjectFileIn(dir) ?? []),
  ];
  saveParsed(
    files.flatMap((file) => {
      try {
        const source = readText(file);
        return { source, data: parseYaml(file, source).data };
      } catch (error) {
        if (error instanceof UsageError) return [];
        throw error;
      }
    }),
  );
}

/** The built-in cases and subjects, and the user's own in ./cases and ./containers/subjects. */
export function loadCatalog(userDir = process.cwd()): Catalog {
  const roots = [...new Set([packageDir, resolve(userDir)])];
  const generated = destinationFiles().flatMap(loadCasesIn);
  const cases = gather("case", roots.map(caseFilesIn), loadCase, generated);
  const subjects = gather("subject", roots.map(subjectDirsIn), loadSubject);
  return { cases: cases.entries, subjects: subjects.entries, broken: [...cases.broken, ...subjects.broken] };
}

function named<T extends { name: string }>(catalog: Catalog, kind: Kind, entries: T[], wanted: string): T {
  const found = entries.find(({ name }) => name === wanted);
  if (found) return found;
  const broken = catalog.broken.filter((entry) => entry.kind === kind);
  const known = [...entries, ...broken].map(({ name }) => name);
  const cause = broken.find(({ name }) => name === wanted)?.message;
  throw new UsageError(cause ?? `unknown ${kind} "${wanted}". ${suggest(wanted, known)}`);
}

function isPath(wanted: string): boolean {
  return wanted.includes("/") || wanted.startsWith(".") || YAML.test(wanted);
}

export function findCase(catalog: Catalog, nameOrFile: string): Case {
  return isPath(nameOrFile) ? loadCase(nameOrFile) : named(catalog, "case", catalog.cases, nameOrFile);
}

export function findSubject(catalog: Catalog, nameOrDir: string): Subject {
  const listed = catalog.subjects.some(({ name }) => name === nameOrDir);
  if (isPath(nameOrDir) || (!listed && subjectFileIn(nameOrDir))) return loadSubject(nameOrDir);
  return named(catalog, "subject", catalog.subjects, nameOrDir);
}
