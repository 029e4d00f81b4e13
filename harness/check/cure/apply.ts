// A user's config with cures applied.
import { join } from "node:path";
import { UsageError } from "../../errors.ts";
import { CannotPatch } from "../../formats/config.ts";
import type { Texts } from "../../formats/files.ts";
import type { Cure } from "../../formats/setting.ts";
import { layOut, readConfig } from "../layout/layout.ts";
import { isKept } from "../layout/sandbox.ts";
import type { ConfigTarget, UserConfig } from "../target.ts";

/** Where a cure keeps its state. Undefined in a pod that has no volume for it. */
export function stateFolderOf({ layout, request }: UserConfig): string | undefined {
  const { pod, subject } = request.deployment;
  const known = layout.stateFolders.find((folder) => isKept(request.deployment, folder));
  return known ?? (pod ? pod.volumes[0] : join("/var/lib", subject.name));
}

/** The files that differ. Undefined if a setting cannot be written. */
export function applyCures({ request, layout }: UserConfig, cures: Cure[]): Texts | undefined {
  const settings = new Map(
    cures.flatMap((cure) => cure.settings).map((setting) => [JSON.stringify(setting.path), setting]),
  );
  const changed: Texts = {};
  try {
    for (const setting of settings.values())
      Object.assign(changed, readConfig(request, changed, layout.variables.madeUp).config.change?.(setting));
    readConfig(request, changed, layout.variables.madeUp);
  } catch (error) {
    if (error instanceof CannotPatch || error instanceof UsageError) return undefined;
    throw error;
  }
  return Object.keys(changed).every((path) => layout.files.used.get(path)?.origin) ? changed : undefined;
}

export function withChangedFiles(target: ConfigTarget, changed: Texts): ConfigTarget {
  const { userConfig } = target;
  const layout = layOut(userConfig.request, changed, userConfig.layout.variables.madeUp);
  return { ...target, userConfig: { ...userConfig, layout } };
}
