import { join } from "node:path";
import { loadCatalog } from "../../catalog/catalog.ts";
import { folderWith } from "../../catalog/testing/files.ts";
import { targetOf } from "../target.ts";

export const catalog = loadCatalog();

/** The target of the first of these files, or of `named.config` in their folder. */
export function targetIn(files, named = {}) {
  const folder = folderWith(files);
  const config = join(folder, named.config ?? Object.keys(files)[0]);
  const target = targetOf(catalog, { env: {}, ...named, config });
  return { ...target, ...target.userConfig, folder };
}

export const section = (kind, ...lines) => `[${kind}]\n${lines.map((line) => `    ${line}\n`).join("")}`;
export const TCP_INPUT = section("INPUT", "Name tcp", "Port 5170", "Format none");
export const groupOutput = (group, match = "*", ...more) =>
  section(
    "OUTPUT",
    "Name cloudwatch_logs",
    `Match ${match}`,
    "region eu-west-3",
    `log_group_name ${group}`,
    "log_stream_name s",
    ...more,
  );

const indented = (text, by) => text.replace(/^(?=.)/gm, " ".repeat(by));

export const configMap = (name, files) =>
  `apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: ${name}\ndata:\n${Object.entries(files)
    .map(([key, text]) => `  ${key}: |\n${indented(text, 4)}`)
    .join("")}`;

export const daemonSet = (name, container, volumes) =>
  `apiVersion: apps/v1\nkind: DaemonSet\nmetadata: { name: ${name} }\nspec: ${JSON.stringify({
    template: { spec: { containers: [{ name: "shipper", ...container }], volumes } },
  })}\n`;
