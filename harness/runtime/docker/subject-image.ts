import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { Liquid } from "liquidjs";
import type { Subject } from "../../catalog/subject-schema.ts";
import { messageOf, UsageError } from "../../errors.ts";
import type { Origin } from "../../results/schema.ts";
import { staticArchitecture } from "../program/elf.ts";
import { type Files, filesIn } from "../program/files.ts";
import { describeLocations, isRoute, type Location, locate } from "../program/locate.ts";
import { commandFor, fetchProgram, type Program } from "../program/program.ts";
import type { Activity, Launch, SubjectChoice } from "../runtime.ts";
import { firstAvailable, Unavailable } from "../unavailable.ts";
import { registryDigest, tagForDigest } from "./digests.ts";
import type { Engine } from "./engine.ts";
import { builtImage, copyableImage, copyImage, pulledImage, runnableImage } from "./images.ts";
import type { Engines } from "./swarm.ts";

export const SUBJECT_DIR = "/weir/subject";
const PROGRAM_DIR = "/weir/program";
const NOBODY = "65532:65532";

export interface SubjectImage {
  id: string;
  /** Undefined to keep the image's default user. */
  user: string | undefined;
  writableRoot?: boolean | undefined;
  commandFor(launch: Launch): string[];
  version: string | null;
  origin: Origin;
}

export interface ImageRequest {
  engines: Engines;
  /** Image ids on the subject's engine: `base` has Node, and `helpers` adds the helpers to it. */
  images: { base: string; helpers: string };
  subject: Subject;
  choice: SubjectChoice;
  activity: Activity;
}

/** The sources to try, best first: an image's name, or `null` to build an image from the subject's program. */
function imageSourcesOf(subject: Subject, choice: SubjectChoice): (string | null)[] {
  if (choice.image) return [choice.image];
  const official = imageReference(subject, choice);
  if (choice.binary || choice.route || !official) return [null];
  if (!subject.process) return [official];
  // A pinned package comes before the official image, and that before whatever happens to be on PATH.
  return subject.process.package ? [null, official] : [official, null];
}

export function subjectImage(request: ImageRequest): Promise<SubjectImage> {
  const { subject, choice, activity } = request;
  return firstAvailable(
    imageSourcesOf(subject, choice).map((source) => async (reasons) => {
      const image = await (source ? officialImage(request, source) : bakedImage(request));
      if (reasons.length > 0) activity.note(`${subject.name} runs from ${image.origin.name}: ${reasons.join(" ")}`);
      return image;
    }),
  );
}

/** Where `subjectImage` would take the subject from. Downloads and builds nothing. */
export function describeImage({ load, subject: engine }: Engines, subject: Subject): Promise<string> {
  return firstAvailable(
    imageSourcesOf(subject, {}).map((source) => async () => {
      if (!source) return describeLocations(await locateBakeable(engine, subject, {}));
      const present = (await runnableImage(engine, source)) ?? (await copyableImage(load, engine, source));
      return `the image ${source}${present ? "" : ", if it can be pulled"}`;
    }),
  );
}

export function imageReference(subject: Subject, choice: SubjectChoice): string | undefined {
  if (!subject.docker) return undefined;
  try {
    const liquid = new Liquid({ strictVariables: true, strictFilters: true, templates: {} });
    return liquid.parseAndRenderSync(subject.docker.image, { version: choice.version ?? subject.version });
  } catch (error) {
    throw new UsageError(`docker.image of the subject ${subject.name}: ${messageOf(error)}`);
  }
}

async function officialImage(
  { engines, subject, choice, activity }: ImageRequest,
  name: string,
): Promise<SubjectImage> {
  if (!/^\w[\w.:/@-]*$/.test(name))
    throw new UsageError(`"${name}" is not an image reference, such as owner/name:1.2.`);
  const image = await imageOnSubjectHost(engines, name, activity);
  const digest = registryDigest(name, image);
  if (!digest) {
    activity.note(`${name} did not come from a registry, so its rows can be reproduced only where it is loaded.`);
  }
  const tagged = name.match(/:v?(\d+(\.\d+)+)[^/]*$/)?.[1] ?? null;
  return {
    id: image.Id,
    user: subject.docker?.user,
    writableRoot: subject.docker?.writableRoot,
    commandFor: (launch) => launch.docker ?? launch.process ?? [],
    version: choice.version ?? (choice.image ? tagged : subject.version),
    origin: { kind: "image", name, digest: digest ?? image.Id },
  };
}

async function imageOnSubjectHost({ load, subject }: Engines, name: string, activity: Activity) {
  const ownTag = await tagForDigest(subject, name);
  if (ownTag) return pulledImage(subject, ownTag, activity);
  const source = (await tagForDigest(load, name)) ?? name;
  return (await copyImage(load, subject, source, activity)) ?? pulledImage(subject, name, activity);
}

/** Locates the program, and leaves out one that needs more than Node and the subject's folder to run. */
async function locateBakeable(engine: Engine, subject: Subject, choice: SubjectChoice): Promise<Location[]> {
  const locations = locate(subject, choice, `linux-${engine.architecture}`);
  return firstAvailable(
    locations.map((location, index) => async () => {
      if (!isRoute(location)) await checkBakeable(engine, location.kind, location.file);
      return locations.slice(index);
    }),
  );
}

async function checkBakeable({ architecture }: Engine, kind: Origin["kind"], file: string | undefined): Promise<void> {
  if (!file || kind === "package") return;
  if (kind !== "script" && (await staticArchitecture(file)) !== architecture) {
    throw new Unavailable(
      `${file} is not a static program for linux-${architecture}, so it cannot run in a container. Use --runtime process, or --image.`,
    );
  }
  if (kind === "script" && /\b(from|import|require)[\s(]*["'](?!node:)/.test(await readFile(file, "utf8"))) {
    throw new Unavailable(
      `${file} imports more than node: modules, and its imports would be missing in a container. Use --runtime process.`,
    );
  }
}

async function bakedImage({ engines, images, subject, choice, activity }: ImageRequest): Promise<SubjectImage> {
  const engine = engines.subject;
  const check = ({ origin, file }: Program) => checkBakeable(engine, origin.kind, file);
  const program = await fetchProgram(await locateBakeable(engine, subject, choice), subject, choice, activity, check);
  const addLayer = (base: string, title: string, repository: string, folder: string, files: Files) => {
    const dockerfile = `ARG BASE\nFROM \${BASE}\nCOPY files/ ${folder}/`;
    return builtImage(engine, { title, repository, base, dockerfile, files }, activity);
  };

  // The program has a layer of its own, so that an edit to a template or a helper does not copy it again.
  let base = program.origin.kind === "script" ? images.helpers : images.base;
  const name = program.file && basename(program.file);
  if (program.file) {
    const files = { [`files/${name}`]: program.file };
    base = await addLayer(base, `${subject.name}'s program`, "weir-program", PROGRAM_DIR, files);
  }
  const ownFiles = await filesIn(subject.dir, "files", choice.outputs);
  return {
    id: await addLayer(base, subject.name, "weir-subject", SUBJECT_DIR, ownFiles),
    user: NOBODY,
    commandFor: (launch) => commandFor(program, launch, { node: "node", file: name && `${PROGRAM_DIR}/${name}` }),
    version: program.version,
    origin: program.origin,
  };
}
