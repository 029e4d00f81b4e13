import { createHash } from "node:crypto";
import { join } from "node:path";
import type { FileSettings } from "../../generator/control.ts";
import { LINKS_FOLDER, PODS_FOLDER } from "./traits.ts";

/** One start of one lane's container. `pod` counts the pods that the lane has had. */
export interface Identity {
  seed: number;
  lane: number;
  pod: number;
  restarts: number;
  hasBackslash: boolean;
  names?: FileSettings["containers"];
}

export const USUAL_NAMES = { namespace: "shop", pod: "web", container: "app" };

/** Where the kubelet puts the container's file, and the link that shippers follow. */
export function pathsOf(
  dir: string,
  { seed, lane, pod, restarts, hasBackslash, names = USUAL_NAMES }: Identity,
): { podDir: string; file: string; link?: string } {
  const hex = (...parts: number[]) => createHash("sha256").update(parts.join()).digest("hex");
  const [id, containerId] = [hex(seed, lane, pod), hex(seed, lane, pod, restarts)];
  if (names === "docker")
    return { podDir: join(dir, containerId), file: join(dir, containerId, `${containerId}-json.log`) };
  const { namespace, container } = names;
  const name = `${names.pod}${hasBackslash ? "\\" : "-"}${lane}-${id.slice(32, 37)}`;
  const uid = id.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
  const podDir = join(dir, PODS_FOLDER, `${namespace}_${name}_${uid}`);
  return {
    podDir,
    file: join(podDir, container, `${restarts}.log`),
    link: join(dir, LINKS_FOLDER, `${name}_${namespace}_${container}-${containerId}.log`),
  };
}
