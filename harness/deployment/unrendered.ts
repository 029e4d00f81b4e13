// Files from which a config is made, and the command that makes it.
import { basename, dirname } from "node:path";
import { UsageError } from "../errors.ts";
import { withoutComments } from "../formats/mentioned.ts";

const TEMPLATE = /\{\{[^}\n]{0,200}(\.(Values|Release|Chart)\b|\binclude ")/;
const OWN_TOP_KEY = /^["']?(apiVersion|pipeline|receivers|exporters|sources|sinks|includes)["']?:/m;
const VALUES_TOP_KEY = /^(config|customConfig|alternateConfig|image|daemonSet|presets|fluent-?[bB]it|vector):/m;

const renderFirst = (title: string, what: string, command: string) =>
  new UsageError(`${title}: this is ${what}, and no config yet. Render it: ${command} | harness check -`);

/** `path` is as the user typed it. */
export function refuseUnrendered(title: string, path: string, typedText: string): void {
  const text = withoutComments(typedText);
  if (TEMPLATE.test(text)) {
    const chart = basename(dirname(path)) === "templates" ? dirname(dirname(path)) : "CHART";
    throw renderFirst(title, "a Helm template", `helm template ${chart}`);
  }
  if (/^kind: *Kustomization/m.test(text) || /^kustomization\.ya?ml$/.test(basename(path)))
    throw renderFirst(title, "a kustomization", `kubectl kustomize ${dirname(path)}`);
  if (/"containerDefinitions"\s*:/.test(text)) {
    throw new UsageError(
      `${title}: this is an ECS task definition. Check its FireLens config, with an [OUTPUT] section for the options of each awsfirelens log driver.`,
    );
  }
  const isYaml = /\.ya?ml$|^-$/.test(path) && !/^\[(input|output|service)\]/im.test(text);
  if (isYaml && !OWN_TOP_KEY.test(text) && (VALUES_TOP_KEY.test(text) || /values/.test(basename(path))))
    throw renderFirst(title, "a file of Helm values", `helm template CHART --values ${path === "-" ? "FILE" : path}`);
}

/** `names` are those of the folder's own files. */
export function refuseUnrenderedFolder(folder: string, names: string[]): void {
  if (names.includes("Chart.yaml")) throw renderFirst(folder, "a Helm chart", `helm template ${folder}`);
  if (names.some((name) => /^kustomization\.ya?ml$/.test(name)))
    throw renderFirst(folder, "a kustomization", `kubectl kustomize ${folder}`);
}
