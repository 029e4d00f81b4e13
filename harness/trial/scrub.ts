import { homedir, tmpdir } from "node:os";
import { cacheDir, packageDir } from "../paths.ts";
import { PLACEHOLDERS, placeholderPort, type Wiring } from "../render/wiring.ts";
import type { Run } from "../results/schema.ts";

const PATH_CHARACTER = String.raw`[^\s"'\`:,;()<>[\]]`;

/** Gives the trial's own folders and ports the placeholders that they have in its stored config. */
function hideWiring(message: string, wiring: Wiring): string {
  const dirs = (Object.keys(wiring.dirs) as (keyof Wiring["dirs"])[]).sort(
    (a, b) => wiring.dirs[b].length - wiring.dirs[a].length,
  );
  let text = dirs.reduce((rest, dir) => rest.replaceAll(wiring.dirs[dir], PLACEHOLDERS.dirs[dir]), message);
  for (const side of ["source", "sink"] as const) {
    for (const [name, port] of Object.entries(wiring[side].ports)) {
      text = text.replace(new RegExp(`(?<=:|port )${port}\\b`, "g"), placeholderPort(side, name));
    }
  }
  return text;
}

/** Hides every port, and every path under `folders` except for its last segment. */
function hideHost(text: string, folders: string[]): string {
  const roots = folders
    .filter((folder) => folder.length > 1)
    .sort((a, b) => b.length - a.length)
    .map((folder) => folder.replace(/[^\w/]/g, "\\$&"));
  const path = new RegExp(String.raw`(?<![\w.])(?:${roots.join("|")})(?![\w-])(/${PATH_CHARACTER}*)?`, "g");
  return text
    .replace(path, (_, rest = "") => `<path>${rest.slice(rest.lastIndexOf("/"))}`)
    .replace(/\b(?:127\.0\.0\.1|localhost):\d+/g, "<host>:<port>")
    .replace(/\bport \d+/g, "port <port>");
}

/**
 * Replaces this host's folders and ports in a run's messages with placeholders, as results get published.
 * `wiring` is undefined if the trial failed before it had any. `userFolders` hold the subject, template and program.
 */
export function scrubRun(run: Run, wiring: Wiring | undefined, userFolders: string[]): Run {
  const usual = [packageDir, cacheDir(), tmpdir(), homedir(), process.cwd(), "/tmp", "/home", "/Users", "/run/user"];
  const folders = [...userFolders, ...usual];
  const scrub = (message: string) => hideHost(wiring ? hideWiring(message, wiring) : message, folders);
  return {
    ...run,
    reasons: run.reasons.map(scrub),
    died: run.died && scrub(run.died),
    // The other kinds of example quote generated events, which must stay exact to show what went wrong.
    examples: run.examples.map((example) =>
      example.kind === "unexpected" && example.received
        ? { ...example, received: hideHost(example.received, folders) }
        : example,
    ),
  };
}
