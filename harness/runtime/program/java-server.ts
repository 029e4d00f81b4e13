import { realpathSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import XmlBuilder from "fast-xml-builder";
import type { Server } from "../../../containers/protocols/registry.ts";
import { RunError } from "../../errors.ts";
import type { Activity } from "../runtime.ts";
import { Unavailable } from "../unavailable.ts";
import { cached, packagesDir } from "./cache.ts";
import { filesIn, hashFiles } from "./files.ts";
import { findOnPath, isExecutable } from "./path.ts";
import { runTool } from "./run-tool.ts";

const COPY_JARS = "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies";
const JARS = "jars";

/** A server as this host can run it. */
export interface LocalServer {
  /** Of the Java installation. */
  home: string;
  /** The folder of its jars. */
  jars: string;
}

async function findJava({ title, leastJava }: Server, signal: AbortSignal): Promise<string> {
  const named = join(process.env.JAVA_HOME ?? "/nonexistent", "bin/java");
  const java = isExecutable(named) ? named : findOnPath("java");
  const cure = `Install it (apt install openjdk-${leastJava}-jre-headless), or set JAVA_HOME.`;
  if (!java) throw new Unavailable(`${title} needs Java ${leastJava} or later, and there is none on PATH. ${cure}`);
  const { stderr } = await runTool(java, ["-XshowSettings:properties", "-version"], { env: process.env, signal });
  const version = /java\.specification\.version = (\S+)/.exec(stderr)?.[1];
  if (Number(version) >= leastJava)
    return /java\.home = (.+)/.exec(stderr)?.[1] ?? dirname(dirname(realpathSync(java)));
  throw new Unavailable(
    `${title} needs Java ${leastJava} or later, and ${java} is ${version ?? "not working"}. ${cure}`,
  );
}

function pomOf(artifacts: string[]): string {
  const dependency = artifacts.map((name) => {
    const [groupId, artifactId, version] = name.split(":");
    return { groupId, artifactId, version };
  });
  const project = {
    modelVersion: "4.0.0",
    groupId: "weir",
    artifactId: "server",
    version: 1,
    dependencies: { dependency },
  };
  return new XmlBuilder().build({ project });
}

/** With the user's own Maven, which knows their mirror. */
async function fetchJars({ name, title, version, maven }: Server, activity: Activity): Promise<string> {
  const entry = {
    title: `${title} ${version}`,
    folder: `${name}-${version}-${maven.sha256.slice(0, 12)}`,
    fileName: JARS,
  };
  const { signal } = activity;
  const fetched = await cached(entry, activity, async ({ work, file }) => {
    const mvn = findOnPath("mvn");
    if (!mvn)
      throw new Unavailable(
        `${title} is fetched with Maven, and there is none on PATH. Install it (apt install maven).`,
      );
    activity.note(`Downloading ${entry.title} with Maven, once, into ${packagesDir()}`);
    await writeFile(join(work, "pom.xml"), pomOf(maven.artifacts));
    const args = ["--batch-mode", "--quiet", COPY_JARS, `-DoutputDirectory=${file}`, "-DincludeScope=runtime"];
    const { ok, stdout } = await runTool(mvn, args, { env: process.env, cwd: work, signal });
    if (!ok)
      throw new Unavailable(`Maven could not fetch ${entry.title}: ${stdout.trim().split("\n", 1)[0]?.slice(0, 500)}`);
    const sha256 = await hashFiles(await filesIn(file, JARS), signal);
    if (sha256 === maven.sha256) return sha256;
    throw new RunError(
      `${title}'s jars have the hash ${sha256}, not the pinned ${maven.sha256}. Check which mirror Maven uses.`,
    );
  });
  return fetched.file;
}

/** So that trials that start together fetch once. */
const underWay = new Map<string, Promise<LocalServer>>();

export function localServer(server: Server, activity: Activity): Promise<LocalServer> {
  const fetching =
    underWay.get(server.name) ??
    findJava(server, activity.signal).then(async (home) => ({ home, jars: await fetchJars(server, activity) }));
  underWay.set(server.name, fetching);
  return fetching.finally(() => underWay.delete(server.name));
}
