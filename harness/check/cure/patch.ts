// Writes changed texts as one diff against the files in which the user keeps them.
import { readFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { formatPatch, type StructuredPatch, structuredPatch } from "diff";
import { displayPath, isInside } from "../../catalog/text-file.ts";
import { STDIN } from "../../deployment/read.ts";
import type { ConfigFiles, Origin, Texts } from "../../formats/files.ts";
import type { Hide } from "../../plan/trial.ts";
import { quoted } from "../../results/format.ts";
import { groupBy } from "../../results/group-by.ts";
import type { OutFolder } from "../out-folder.ts";
import type { ConfigTarget } from "../target.ts";

export interface Patch {
  text: string;
  /** The folder that its paths start at. Undefined for a config from stdin. */
  folder: string | undefined;
}

const CONTEXT_LINES = [3, 2, 1, 0];
const SECRET_LINE =
  /pass|pwd|secret|token|credential|authorization|(api|access|shared)[_-]?key|cloud_auth|header|:\/\/[^/\s]*@/i;

/** The file with each of these texts in its place. */
function rewritten(changes: { origin: Origin; text: string }[]): string {
  const fromLast = changes.toSorted((a, b) => (b.origin.embedded?.start ?? 0) - (a.origin.embedded?.start ?? 0));
  return fromLast.reduce(
    (whole, { origin: { embedded }, text }) =>
      embedded ? whole.slice(0, embedded.start) + embedded.write(text) + whole.slice(embedded.end) : text,
    changes[0]?.origin.whole ?? "",
  );
}

/** With the line ends and the byte-order mark that the file has on disk, so that a diff applies to it. */
function asSaved({ file, whole }: Origin, changed: string): [before: string, after: string] {
  const saved = file === STDIN ? whole : readFileSync(file, "utf8");
  const mark = saved.startsWith("\ufeff") ? "\ufeff" : "";
  const lines = saved.slice(mark.length).split("\n");
  const bare = lines.map((line) => line.replace(/\r$/, ""));
  if (bare.join("\n") !== whole) return [whole, changed];
  const stored = new Map(bare.slice(0, -1).map((line, index) => [line, lines[index]]));
  const end = saved.includes("\r\n") ? "\r" : "";
  const after = changed
    .split("\n")
    .map((line, index, all) => (index === all.length - 1 ? line : (stored.get(line) ?? line + end)));
  return [saved, mark + after.join("\n")];
}

/** A patch goes into pull requests and CI's files, so its context stops short of a secret. */
function diffOf(name: string, [before, after]: [string, string], hide: Hide): StructuredPatch {
  const patches = CONTEXT_LINES.map((context) =>
    structuredPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, { context }),
  );
  const showsSecret = (line: string) => line.startsWith(" ") && SECRET_LINE.test(line) && hide(line) !== line;
  return patches.find(({ hunks }) => !hunks.some(({ lines }) => lines.some(showsSecret))) as StructuredPatch;
}

export function patchOf(files: ConfigFiles, changed: Texts, hide: Hide): Patch {
  const changes = Object.entries(changed).map(([path, text]) => ({
    origin: files.used.get(path)?.origin as Origin,
    text,
  }));
  const paths = changes.map(({ origin }) => origin.file).filter((file) => file !== STDIN);
  let folder = paths.every((path) => isInside(process.cwd(), path)) ? process.cwd() : dirname(paths[0] as string);
  while (!paths.every((path) => isInside(folder, path))) folder = dirname(folder);
  const diffs = groupBy(changes, ({ origin }) => origin.file).map((own) => {
    const { origin } = own[0] as (typeof changes)[number];
    return diffOf(
      origin.file === STDIN ? "stdin" : relative(folder, origin.file),
      asSaved(origin, rewritten(own)),
      hide,
    );
  });
  const headers = { includeIndex: false, includeUnderline: false, includeFileHeaders: true };
  return {
    text: diffs.map((diff) => formatPatch(diff, headers)).join(""),
    folder: paths.length > 0 ? folder : undefined,
  };
}

/** Returns the patch's path, and a sentence on how to apply it. */
export function writePatch({ userConfig, hideInOutput }: ConfigTarget, changed: Texts, out: OutFolder) {
  const { text, folder } = patchOf(userConfig.layout.files, changed, hideInOutput);
  const patch = out.writePatch(text);
  const where = folder && folder !== process.cwd() ? ` -d ${quoted(displayPath(folder))}` : "";
  const apply = folder
    ? `Apply it with: patch -p1${where} < ${quoted(patch ?? "")}`
    : "It is against the text from stdin.";
  return { patch, apply };
}
