// What a workload gives each of its containers: files, variables, volumes and a limit.
import { join, resolve } from "node:path";
import { NODE_NAME, OWN_NAMESPACE } from "../../containers/protocols/kubernetes/traits.ts";
import { isOn, textAt, textsAt, valueAt } from "../formats/values.ts";
import type { Pod } from "./deployment.ts";
import { entriesOf, type KubernetesObject } from "./objects.ts";
import type { NamedFile } from "./stores.ts";

export interface Container {
  /** Its workload's name, and its own. */
  names: string[];
  /** Its command and arguments. */
  words: string[];
  workingDir: string | undefined;
  files: Map<string, NamedFile>;
  /** The ConfigMaps that it mounts, and that the manifests lack. */
  missing: string[];
  pod: Pod;
}

const OPERATOR_KIND = "OpenTelemetryCollector";
const OPERATOR_CONFIG = "/conf/collector.yaml";
const POD_FIELDS: Record<string, string> = {
  "spec.nodeName": NODE_NAME,
  "status.hostIP": "127.0.0.1",
  "status.podIP": "127.0.0.1",
  "metadata.name": "weir-shipper",
  "metadata.namespace": OWN_NAMESPACE,
};

const listAt = (root: unknown, ...path: string[]): unknown[] => [valueAt(root, ...path) ?? []].flat();

/** Of a quantity such as `200Mi` or `1G`. */
function bytesOf(quantity = ""): number | undefined {
  const [, amount, unit = "", binary] = /^([\d.]+)([kKMGT]?)(i?)$/.exec(quantity) ?? [];
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** " KMGT".indexOf(unit.toUpperCase() || " ")) || undefined;
}

type Lookup = (kind: "ConfigMap" | "Secret", name: string | undefined) => Map<string, NamedFile>;

const expanded = (text: string, env: Record<string, string>) =>
  text.replace(/\$\((\w+)\)/g, (all, name) => env[name] ?? all);

/** As far as the manifest says. An image may name a user of its own. */
function isUnprivileged(container: unknown, spec: unknown): boolean {
  const idOf = (key: string) =>
    Number(textAt(container, "securityContext", key) ?? textAt(spec, "securityContext", key));
  const groups = ["supplementalGroups", "fsGroup"].flatMap((key) => textsAt(spec, "securityContext", key));
  return idOf("runAsUser") > 0 && idOf("runAsGroup") > 0 && !groups.includes("0");
}

function envOf(container: unknown, lookup: Lookup): Record<string, string> {
  const env: Record<string, string> = {};
  for (const from of listAt(container, "envFrom")) {
    const entries = [
      ...lookup("ConfigMap", textAt(from, "configMapRef", "name")),
      ...lookup("Secret", textAt(from, "secretRef", "name")),
    ];
    for (const [key, { text }] of entries) env[(textAt(from, "prefix") ?? "") + key] = text;
  }
  for (const variable of listAt(container, "env")) {
    const [name, written, from] = [textAt(variable, "name"), textAt(variable, "value"), valueAt(variable, "valueFrom")];
    const entry = (kind: "ConfigMap" | "Secret", key: string) =>
      lookup(kind, textAt(from, key, "name")).get(textAt(from, key, "key") ?? "")?.text;
    const value =
      (written && expanded(written, env)) ??
      entry("ConfigMap", "configMapKeyRef") ??
      entry("Secret", "secretKeyRef") ??
      POD_FIELDS[textAt(from, "fieldRef", "fieldPath") ?? ""];
    if (name && typeof value === "string") env[name] = value;
  }
  return env;
}

const sourcesOf = (volume: unknown) => [volume, ...listAt(volume, "projected", "sources")];

/** By their paths inside the volume. */
function filesIn(volume: unknown, lookup: Lookup): [string, NamedFile][] {
  return sourcesOf(volume).flatMap((source) => {
    const own = valueAt(source, "configMap") ?? valueAt(source, "secret");
    const kind = valueAt(source, "secret") ? "Secret" : "ConfigMap";
    const entries = lookup(kind, textAt(own, "name") ?? textAt(own, "secretName"));
    const items = listAt(own, "items");
    if (items.length === 0) return [...entries];
    return items.flatMap((item): [string, NamedFile][] => {
      const file = entries.get(textAt(item, "key") ?? "");
      return file ? [[textAt(item, "path") ?? "", file]] : [];
    });
  });
}

function containerOf(workload: KubernetesObject, spec: unknown, container: unknown, lookup: Lookup): Container {
  const mounts = listAt(container, "volumeMounts").map((mount) => ({
    path: resolve("/", textAt(mount, "mountPath") ?? ""),
    subPath: textAt(mount, "subPath"),
    isReadOnly: isOn(valueAt(mount, "readOnly")),
    volume: listAt(spec, "volumes").find((volume) => textAt(volume, "name") === textAt(mount, "name")),
  }));
  const files = mounts.flatMap(({ path, subPath, volume }) =>
    filesIn(volume, lookup).flatMap(([name, file]) =>
      subPath === undefined || subPath === name ? [[subPath ? path : join(path, name), file] as const] : [],
    ),
  );
  const has = (volume: unknown, ...kinds: string[]) => kinds.some((kind) => valueAt(volume, kind) !== undefined);
  const writable = mounts
    .filter(({ isReadOnly, volume }) => !isReadOnly && !has(volume, "configMap", "secret", "projected", "downwardAPI"))
    .sort((a, b) => Number(has(a.volume, "emptyDir")) - Number(has(b.volume, "emptyDir")));
  const env = envOf(container, lookup);
  return {
    names: [workload.name, textAt(container, "name") ?? ""],
    words: [...textsAt(container, "command"), ...textsAt(container, "args")].map((word) => expanded(word, env)),
    workingDir: textAt(container, "workingDir"),
    files: new Map(files),
    missing: mounts
      .flatMap(({ volume }) => sourcesOf(volume).flatMap((source) => textAt(source, "configMap", "name") ?? []))
      .filter((name) => lookup("ConfigMap", name).size === 0),
    pod: {
      env,
      image: textAt(container, "image"),
      memoryLimitBytes: bytesOf(textAt(container, "resources", "limits", "memory")),
      isUnprivileged: isUnprivileged(container, spec),
      volumes: writable.map(({ path }) => path),
    },
  };
}

/** Of all workloads. The Collector's operator resource stands for one container. */
export function containersOf(objects: KubernetesObject[]): Container[] {
  const byName = new Map(objects.map((object) => [`${object.kind}/${object.name}`, object]));
  const lookup: Lookup = (kind, name) => entriesOf(byName.get(`${kind}/${name}`));
  return objects.flatMap((object) => {
    const own = valueAt(object.data, "spec");
    const config = object.kind === OPERATOR_KIND && object.fileAt("spec", "config");
    if (config) {
      const container = containerOf(object, own, own, lookup);
      container.files.set(OPERATOR_CONFIG, config);
      return { ...container, words: [`--config=${OPERATOR_CONFIG}`] };
    }
    const spec = valueAt(own, "template", "spec") ?? own;
    return listAt(spec, "containers").map((container) => containerOf(object, spec, container, lookup));
  });
}
