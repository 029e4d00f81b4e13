// Finds the program that a check runs.
import type { Subject } from "../catalog/subject-schema.ts";
import { partsOfImage } from "../deployment/manifests.ts";
import { RunError, UsageError } from "../errors.ts";
import { formatOf } from "../formats/registry.ts";
import type { Activity, Prepared, SubjectChoice } from "../runtime/runtime.ts";
import { prepareIsolated, prepareSubject } from "../runtime/select.ts";
import type { Target, UserConfig } from "./target.ts";

export interface ProgramRequest {
  target: Target;
  /** All that Weir knows. */
  subjects: Subject[];
  choice: SubjectChoice;
  runtime: "auto" | "docker" | "process";
}

const repositoryOf = ({ docker }: Subject) => docker?.image.split(":")[0];

/** What the deployment runs, as far as that is a release of a known subject. Weir never pulls an image that a manifest names. */
function likeProduction({ request: { deployment }, layout }: UserConfig, subjects: Subject[]): SubjectChoice[] {
  const { subject, pod } = deployment;
  const { name, version } = partsOfImage(pod?.image);
  const kin = subjects.filter(({ check }) => check?.format && check.format === subject.check?.format);
  const maker = kin.find((each) => partsOfImage(repositoryOf(each)).name === name);
  const isOwn = !maker || maker === subject;
  return [
    ...(version && maker && !isOwn ? [{ image: `${repositoryOf(maker)}:${version}` }] : []),
    ...(layout.config.image ? [{ image: layout.config.image }] : []),
    ...(version && isOwn && formatOf(subject).images.test(name) && version !== subject.version ? [{ version }] : []),
  ];
}

export async function prepareProgram({ target, subjects, choice, runtime }: ProgramRequest, activity: Activity) {
  const { subject, userConfig } = target;
  if (!userConfig) return prepareSubject(subject, choice, runtime, activity);
  const own = { ...choice, plugins: userConfig.layout.config.plugins };
  for (const attempt of choice.image || choice.binary || choice.version ? [] : likeProduction(userConfig, subjects)) {
    try {
      return await prepareIsolated(subject, { ...own, ...attempt }, runtime, activity);
    } catch (error) {
      if (!(error instanceof RunError || error instanceof UsageError) || activity.signal.aborted) throw error;
      activity.note(
        `${attempt.image ?? `${subject.name} ${attempt.version}`} cannot be had here, so another release is checked.`,
      );
    }
  }
  return prepareIsolated(subject, own, runtime, activity);
}

/** Says so if the program is another than the workload's. */
export function versionNotes({ subject, userConfig }: Target, { version, origin }: Prepared): string[] {
  const image = userConfig?.request.deployment.pod?.image;
  const [wanted, ran] = [partsOfImage(image), partsOfImage(origin.name)];
  const isSame = wanted.version === version || (wanted.name === ran.name && wanted.version === ran.version);
  if (!image || (wanted.version && isSame)) return [];
  const checked = `${subject.name} ${version ?? ""}`.trim();
  return [`The workload runs ${image.replace(/.*\//, "")}, and Weir ran ${checked}. --image gives another.`];
}

/** A sentence, if the shipper's log shows that its program lacks a plugin. */
export function missingPlugin({ subject }: Target, { origin }: Prepared, log: string): string | undefined {
  const format = formatOf(subject);
  const plugin = format.missingPlugin.exec(log)?.slice(1).find(Boolean);
  if (!plugin) return undefined;
  const official = subject.docker?.image.replace(/\{\{\s*version\s*\}\}/, subject.version);
  const special = format.imageWith?.(plugin);
  const lacks = `This program of ${subject.name} lacks the plugin "${plugin}".`;
  if (special) return `${lacks} The image ${special} has it: give that with --image.`;
  if (!official || origin.kind === "image")
    return `${lacks} Check its spelling, or give an image that has it with --image.`;
  return `${lacks} The image ${official} has all of its maker's plugins: give that with --image, or a fuller build with --binary.`;
}
