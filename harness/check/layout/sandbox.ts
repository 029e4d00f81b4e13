// The files and folders that a config finds in its sandbox.
import { resolve } from "node:path";
import { isInside } from "../../catalog/text-file.ts";
import type { Deployment } from "../../deployment/deployment.ts";
import type { Texts } from "../../formats/files.ts";
import { foldersIn } from "../../formats/mentioned.ts";
import type { StateDirs } from "../../plan/trial.ts";
import type { Sandbox } from "../../runtime/runtime.ts";
import { CA_BUNDLES } from "../../runtime/variables.ts";

const KEY_FILE = /(?<![\w:/.*$}-])[\w./-]+\.(?:pem|crt|cer|key)(?![\w.-])/g;
const NAMES_A_KEY = /\b(?:ca|crt|cert|key|tls|ssl)[\w.]*["']?[\s:=]/i;
const TOKEN_FILE = /(?:token|password)_?(?:file|path)["']?[\s:=]+["']?(\/[\w./-]+)/gi;
const KERNEL = /^\/(proc|sys|dev|weir)(\/|$)/;

const outermost = (folders: string[]) =>
  [...new Set(folders)].filter((folder, _, all) => !all.some((other) => other !== folder && isInside(other, folder)));

/** Whether what the shipper writes there outlives its container. */
export const isKept = ({ pod }: Deployment, folder: string) =>
  !pod || pod.volumes.some((volume) => isInside(volume, folder));

interface Needs extends Pick<Sandbox, "hosts" | "inputDirs" | "keyFiles"> {
  files: Texts;
  stateFolders: string[];
  /** All of the config's text. */
  mentioned: string;
}

export function sandboxFor(deployment: Deployment, needs: Needs): { sandbox: Sandbox; stateDirs: StateDirs } {
  const { subject, workingDir, pod } = deployment;
  const { mentioned, hosts, stateFolders } = needs;
  const isOwn = (path: string) => path !== "/" && !KERNEL.test(path);
  const tokens = Array.from(mentioned.matchAll(TOKEN_FILE), ([, path]) => [resolve(path as string), "weir-token"]);
  const files = Object.entries<string>({ ...Object.fromEntries(tokens), ...needs.files }).filter(([path]) =>
    isOwn(path),
  );
  // The user's own certificates would not let the shipper trust the mocks, and their keys are none of Weir's business.
  const keyFiles = mentioned
    .split("\n")
    .flatMap((line) => (line.length < 1000 && NAMES_A_KEY.test(line) && line.match(KEY_FILE)) || [])
    .map((path) => resolve(workingDir, path))
    .filter((path) => isOwn(path) && !CA_BUNDLES.some((bundle) => bundle === path));
  const inputDirs = outermost(needs.inputDirs);
  const paths = [...files.map(([path]) => path), ...keyFiles];
  const isSeparate = (folder: string) =>
    ![...paths, ...inputDirs, ...(pod?.volumes ?? []), workingDir].some((path) => isInside(folder, path));
  const folders = [...foldersIn(mentioned), ...stateFolders, ...(subject.check?.folders ?? [])].filter(
    (folder) => isOwn(folder) && !paths.some((path) => isInside(path, folder)),
  );
  // A volume there would hide what the image has.
  const holdsNoProgram = (folder: string) => ![...paths, workingDir].some((path) => isInside(folder, path));
  const kept = outermost(
    stateFolders.filter((folder) => isOwn(folder) && isKept(deployment, folder) && holdsNoProgram(folder)),
  );
  const sandbox = {
    files: Object.fromEntries(files.filter(([path]) => !keyFiles.includes(path))),
    keyFiles: [...new Set([...keyFiles, ...needs.keyFiles])],
    folders: [...new Set(folders)],
    volatileFolders: [...new Set(stateFolders)].filter(
      (folder) => isOwn(folder) && !isKept(deployment, folder) && isSeparate(folder),
    ),
    workingDir,
    inputDirs,
    hosts,
    stateDirs: [],
  };
  return {
    sandbox,
    stateDirs: { all: kept, separate: kept.filter((folder) => !inputDirs.some((dir) => isInside(folder, dir))) },
  };
}
