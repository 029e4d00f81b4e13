import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { RunError } from "../../errors.ts";
import { logProcess } from "../../log.ts";
import { helpersDir, packageDir } from "../../paths.ts";
import { filesIn } from "../program/files.ts";
import type { Activity } from "../runtime.ts";
import { firstAvailable, Unavailable } from "../unavailable.ts";
import { PLAIN_PATH } from "../variables.ts";
import type { Engine } from "./engine.ts";
import { builtImage, inspectImage, nameOf, pulledImage, type Recipe, runnableImage } from "./images.ts";

/** The same major version of Node as the harness, so that a script behaves alike in both runtimes. */
export const officialNode = () => process.env.WEIR_NODE_IMAGE || `node:${process.versions.node.split(".")[0]}-slim`;

/** Kept while this command runs, so that a sweep waits for a silent registry once, and has one base throughout. */
const failedPulls = new WeakMap<Engine, Unavailable>();

/** The id of an image with Node in it: the official one or, failing that, one made of this host's Node. */
export function baseImage(engine: Engine, activity: Activity): Promise<string> {
  return firstAvailable([
    () => officialBase(engine, activity),
    async (reasons) => {
      const recipe = await hostNodeRecipe(engine);
      if (!recipe)
        throw new Unavailable(
          `the helper image cannot be built from this host's own Node, which is not for linux-${engine.architecture}.`,
        );
      const present = await inspectImage(engine, await nameOf(recipe, activity.signal));
      if (present) return present.Id;
      activity.note(`The helper image is built from this host's own Node: ${reasons.join(" ")}`);
      return builtImage(engine, recipe, activity);
    },
  ]);
}

async function officialBase(engine: Engine, activity: Activity): Promise<string> {
  const failure = failedPulls.get(engine);
  if (failure) throw failure;
  try {
    return (await pulledImage(engine, officialNode(), activity)).Id;
  } catch (error) {
    if (error instanceof Unavailable) failedPulls.set(engine, error);
    throw error;
  }
}

export async function helperImage(engine: Engine, base: string, activity: Activity): Promise<string> {
  return builtImage(engine, await helperRecipe(base), activity);
}

/** The helper image, if it is there without a pull or a build. */
export async function presentHelperImage(engine: Engine): Promise<string | undefined> {
  const { signal } = new AbortController();
  const base = await presentBase(engine, signal);
  return base && (await inspectImage(engine, await nameOf(await helperRecipe(base), signal)))?.Id;
}

async function presentBase(engine: Engine, signal: AbortSignal): Promise<string | undefined> {
  const official = await runnableImage(engine, officialNode());
  if (official) return official.Id;
  const recipe = await hostNodeRecipe(engine);
  return recipe && (await inspectImage(engine, await nameOf(recipe, signal)))?.Id;
}

async function helperRecipe(base: string): Promise<Recipe> {
  const files = await filesIn(helpersDir, "dist/helpers");
  if (Object.keys(files).length === 0) throw new RunError(`${helpersDir} holds no helpers. Run: make build`);
  const dockerfile = await readFile(join(packageDir, "containers", "Dockerfile"), "utf8");
  return { title: "the helpers", repository: "weir-helpers", base, dockerfile, files };
}

/** The shared libraries that these programs of the host load. */
export async function librariesOf(programs: string[]): Promise<string[]> {
  const ldd = promisify(execFile)("ldd", programs);
  logProcess(ldd.child);
  // ldd fails for a static program, which needs no libraries.
  const { stdout } = await ldd.catch(() => ({ stdout: "" }));
  return [...new Set(Array.from(stdout.matchAll(/(\/.*) \(0x/g), ([, path = ""]) => path))];
}

async function hostNodeRecipe(engine: Engine): Promise<Recipe | undefined> {
  if (process.platform !== "linux" || process.arch !== engine.architecture) return undefined;
  const libraries = await librariesOf([process.execPath]);
  const folders = new Set(libraries.map((path) => join(path, "..")));
  return {
    title: "this host's Node",
    repository: "weir-node",
    dockerfile: `FROM scratch\nCOPY root/ /\nENV PATH=${PLAIN_PATH} LD_LIBRARY_PATH="${[...folders].join(":")}"`,
    files: {
      "root/usr/local/bin/node": process.execPath,
      ...Object.fromEntries(libraries.map((path) => [join("root", path), path])),
    },
  };
}
