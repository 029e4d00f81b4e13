import type { Subject } from "../catalog/subject-schema.ts";
import { RunError, UsageError } from "../errors.ts";
import type { DockerRuntime } from "./docker/runtime.ts";
import { stateOf, thisInvocation } from "./owner.ts";
import { whyNoBubblewrap } from "./process/bubblewrap.ts";
import { reapFolders } from "./process/leftovers.ts";
import { ProcessRuntime } from "./process/runtime.ts";
import { reapDownloads } from "./program/cache.ts";
import type { Activity, Prepared, Runtime, SubjectChoice } from "./runtime.ts";
import { invocationFolder, listFolders } from "./temp-folders.ts";
import { firstAvailable, Unavailable } from "./unavailable.ts";

/** `{ subjectHost }` selects the runtime `swarm`. */
export type WantedRuntime = "auto" | "docker" | "process" | { subjectHost: string };

const subjectHostOf = (wanted: WantedRuntime) => (typeof wanted === "object" ? wanted.subjectHost : undefined);

const connections = new Map<string | undefined, Promise<DockerRuntime>>();

/** Rejects with `Unavailable` if no engine answers. */
export function dockerRuntime(subjectHost?: string): Promise<DockerRuntime> {
  const connection =
    connections.get(subjectHost) ??
    import("./docker/runtime.ts").then(({ DockerRuntime }) => DockerRuntime.connect(subjectHost));
  connections.set(subjectHost, connection);
  return connection;
}

/** Undefined if no local engine answers. With `subjectHost`, that is an error instead. */
export function dockerIfAny(subjectHost?: string): Promise<DockerRuntime | undefined> {
  if (subjectHost !== undefined) return dockerRuntime(subjectHost);
  return dockerRuntime().catch((error) => (error instanceof Unavailable ? undefined : Promise.reject(error)));
}

function runtimesFor(wanted: WantedRuntime): (() => Promise<Runtime>)[] {
  if (typeof wanted === "object") return [async () => (await dockerRuntime(wanted.subjectHost)).checked()];
  const processRuntime = async () => new ProcessRuntime();
  const oneEngine = () => dockerRuntime();
  return { auto: [oneEngine, processRuntime], docker: [oneEngine], process: [processRuntime] }[wanted];
}

/** `auto` is Docker where an engine answers and the subject can run in it, and processes otherwise. */
export async function prepareSubject(
  subject: Subject,
  choice: SubjectChoice,
  wanted: WantedRuntime,
  activity: Activity,
): Promise<{ runtime: Runtime; prepared: Prepared }> {
  if (choice.image && choice.binary) throw new UsageError("give --image or --binary, not both.");
  if (choice.image && wanted === "process") {
    throw new UsageError("--image needs Docker. Drop --runtime process, or give a local program with --binary.");
  }
  return firstAvailable(
    runtimesFor(choice.image && wanted === "auto" ? "docker" : wanted).map((getRuntime) => async (reasons) => {
      const runtime = await getRuntime();
      const prepared = await runtime.prepare(subject, choice, activity);
      if (reasons.length > 0) activity.note(`${subject.name} runs as a process: ${reasons.join(" ")}`);
      return { runtime, prepared };
    }),
  );
}

/** As `prepareSubject`, for a user's config or template. With no sandbox, it refuses before anything is downloaded. */
export async function prepareIsolated(
  subject: Subject,
  choice: SubjectChoice,
  wanted: WantedRuntime,
  activity: Activity,
): Promise<{ runtime: Runtime; prepared: Prepared }> {
  const why = wanted === "auto" || wanted === "process" ? whyNoBubblewrap() : null;
  const refusal = new RunError(
    `a config of your own runs only where it can reach nothing real: in a container, or under bubblewrap. Here ${why}.`,
  );
  if (why && (wanted === "process" || !(await dockerIfAny()))) throw refusal;
  const found = await prepareSubject(subject, choice, wanted, activity);
  if (why && found.runtime.name === "process") throw refusal;
  return found;
}

/** The runtime that most subjects would get. Downloads and builds nothing. */
export function previewRuntime(wanted: WantedRuntime): Promise<Runtime> {
  return firstAvailable(runtimesFor(wanted));
}

/** Removes what this host's dead invocations left, and nothing else. `kept` includes what `--keep` left. */
export async function reap(options: {
  kept: boolean;
  subjectHost?: string | undefined;
}): Promise<{ removed: string[]; stuck: string[] }> {
  const folders = [...reapFolders(options), ...reapDownloads()].map((path) => `folder ${path}`);
  const { removed = [], stuck = [] } = (await (await dockerIfAny(options.subjectHost))?.reap(options)) ?? {};
  return { removed: [...folders, ...removed], stuck };
}

export async function reapDeadInvocations(activity: Activity, wanted: WantedRuntime = "auto"): Promise<void> {
  try {
    const { removed, stuck } = await reap({ kept: false, subjectHost: subjectHostOf(wanted) });
    if (removed.length > 0) activity.note("Removed what an earlier run left behind when it was killed.");
    if (stuck.length > 0) activity.note(`Could not remove ${stuck.join(", ")}, left by an earlier run.`);
  } catch (error) {
    // A failing engine must not stop a sweep that does not need Docker.
    if (!(error instanceof RunError)) throw error;
    activity.note(error.message);
  }
}

/** Counts the other live invocations on this host. It also creates the folder by which they detect this one. */
export async function countOtherInvocations(): Promise<number> {
  invocationFolder();
  const owners = new Set(listFolders().map(({ owner }) => owner));
  return [...owners].filter((owner) => owner !== thisInvocation && stateOf(owner) === "live").length;
}
