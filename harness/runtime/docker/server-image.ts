import { dirname, join } from "node:path";
import type { Server } from "../../../containers/protocols/registry.ts";
import { filesIn } from "../program/files.ts";
import { localServer } from "../program/java-server.ts";
import type { Activity } from "../runtime.ts";
import { firstAvailable, Unavailable } from "../unavailable.ts";
import type { Engine } from "./engine.ts";
import { librariesOf } from "./helper-image.ts";
import { builtImage, pulledImage, type Recipe } from "./images.ts";

const JAVA_HOME = "/opt/java";

/** Kept while this command runs, so that a sweep waits for a silent registry once. */
const found = new WeakMap<Engine, Map<string, Promise<string>>>();

async function hostJavaRecipe(server: Server, activity: Activity): Promise<Recipe> {
  const { home, jars } = await localServer(server, activity);
  const loaded = await librariesOf(["bin/java", "lib/server/libjvm.so"].map((path) => join(home, path)));
  const libraries = loaded.filter((path) => !path.startsWith(home));
  const folders = [`${JAVA_HOME}/lib`, ...new Set(libraries.map((path) => dirname(path)))];
  return {
    title: `${server.title} on this host's Java`,
    repository: `weir-${server.name}`,
    dockerfile: `FROM scratch\nCOPY root/ /\nENV PATH=${JAVA_HOME}/bin LD_LIBRARY_PATH="${folders.join(":")}"\nUSER 65532:65532`,
    files: {
      [`root${JAVA_HOME}/bin/java`]: join(home, "bin/java"),
      ...(await filesIn(join(home, "lib"), `root${JAVA_HOME}/lib`)),
      ...(await filesIn(join(home, "conf"), `root${JAVA_HOME}/conf`)),
      ...(await filesIn(jars, `root${server.image.jars}`)),
      ...Object.fromEntries(libraries.map((path) => [join("root", path), path])),
    },
  };
}

/** The id of the maker's image or, failing that, of one made of this host's Java and the pinned jars. */
export function serverImage(engine: Engine, server: Server, activity: Activity): Promise<string> {
  const known = found.get(engine) ?? new Map<string, Promise<string>>();
  const image =
    known.get(server.name) ??
    firstAvailable([
      async () => (await pulledImage(engine, process.env.WEIR_SERVER_IMAGE || server.image.name, activity)).Id,
      async (reasons) => {
        if (process.platform !== "linux" || process.arch !== engine.architecture)
          throw new Unavailable(`this host's own Java is not for linux-${engine.architecture}.`);
        activity.note(`${server.title}'s image is built from this host's own Java: ${reasons.join(" ")}`);
        return builtImage(engine, await hostJavaRecipe(server, activity), activity);
      },
    ]);
  found.set(engine, known.set(server.name, image));
  return image;
}
