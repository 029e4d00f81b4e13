import { dirname, join } from "node:path";
import { parseEnv } from "node:util";
import { renderedName } from "../catalog/subject-schema.ts";
import { renderFile, renderText } from "../catalog/template.ts";
import { displayPath } from "../catalog/text-file.ts";
import type { Trial } from "../plan/trial.ts";
import type { Launch } from "../runtime/runtime.ts";
import { variablesOf } from "./variables.ts";
import type { Wiring } from "./wiring.ts";

export interface Rendered {
  /** By name, for `configDir`. */
  files: Record<string, string>;
  /** As a row records it: the one file, or each of several under its name. */
  config: string;
  launch: Launch;
}

/**
 * The subject's config, command and variables for one trial, before or after a reload. A mistake in a template is a
 * UsageError.
 */
export function render(trial: Trial, wiring: Wiring, { isReloaded = false } = {}): Rendered {
  const { subject } = trial;
  const configName = renderedName(subject.config);
  const { fixedConfig } = trial;
  const variables = {
    ...variablesOf(trial, wiring, configName, isReloaded),
    ...(fixedConfig && { configFile: fixedConfig.path, configDir: dirname(fixedConfig.path) }),
  };
  const main = fixedConfig?.text ?? renderFile(trial.templateFile, variables);
  const others = (fixedConfig ? [] : subject.files).map((file) => [
    renderedName(file),
    renderFile(join(subject.dir, file), variables),
  ]);
  const files = [[configName, main], ...others];
  const fill = (source: string, key: string) =>
    renderText(source, variables, `${displayPath(join(subject.dir, "subject.yaml"))}: ${key}`);
  const command = (route: "process" | "docker") =>
    subject[route]?.command.map((word, index) => fill(word, `${route}.command[${index}]`));
  const env = fixedConfig
    ? { ...fixedConfig.env }
    : Object.fromEntries(Object.entries(subject.env).map(([key, value]) => [key, fill(value, `env.${key}`)]));
  if (configName.endsWith(".env")) Object.assign(env, parseEnv(main));
  return {
    files: fixedConfig ? {} : Object.fromEntries(files),
    config: others.length === 0 ? main : files.map(([name, text]) => `==> ${name} <==\n${text}`).join("\n"),
    launch: { process: command("process"), docker: command("docker"), env },
  };
}
