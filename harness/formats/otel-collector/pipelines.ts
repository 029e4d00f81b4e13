import { type Table, tableOf, textsAt, valueAt } from "../values.ts";

export interface Pipeline {
  receivers: string[];
  processors: string[];
  exporters: string[];
}

/** The pipelines for logs, or those for all other signals, by their ids. */
export function pipelinesOf(root: Table, areLogs: boolean): Record<string, Pipeline> {
  const entries = Object.entries(tableOf(valueAt(root, "service", "pipelines"))).filter(
    ([id]) => /^logs(\/|$)/.test(id) === areLogs,
  );
  return Object.fromEntries(
    entries.map(([id, each]) => [
      id,
      {
        receivers: textsAt(each, "receivers"),
        processors: textsAt(each, "processors"),
        exporters: textsAt(each, "exporters"),
      },
    ]),
  );
}

export const idsIn = (pipelines: Record<string, Pipeline>, role: keyof Pipeline) => [
  ...new Set(Object.values(pipelines).flatMap((pipeline) => pipeline[role])),
];

/** The ids of the pipelines that a receiver's events pass through, across connectors. */
export function pipelinesAfter(pipelines: Record<string, Pipeline>, receiver: string, connectors: string[]): string[] {
  const [sources, found] = [new Set([receiver]), new Set<string>()];
  for (const source of sources) {
    for (const [id, { receivers, exporters }] of Object.entries(pipelines)) {
      if (!receivers.includes(source)) continue;
      found.add(id);
      for (const next of exporters) if (connectors.includes(next)) sources.add(next);
    }
  }
  return [...found];
}

/** With only the components that `keeps`. A pipeline that has lost one of its ends goes, and so does its connector. */
export function pruned(
  pipelines: Record<string, Pipeline>,
  connectors: string[],
  keeps: (role: keyof Pipeline, id: string) => boolean,
): Record<string, Pipeline> {
  const isJoined = (id: string) =>
    idsIn(pipelines, "receivers").includes(id) && idsIn(pipelines, "exporters").includes(id);
  const kept = (pipeline: Pipeline, role: keyof Pipeline) =>
    pipeline[role].filter((id) => (role !== "processors" && connectors.includes(id) ? isJoined(id) : keeps(role, id)));
  const next = Object.fromEntries(
    Object.entries(pipelines)
      .map(
        ([id, each]) =>
          [
            id,
            {
              receivers: kept(each, "receivers"),
              processors: kept(each, "processors"),
              exporters: kept(each, "exporters"),
            },
          ] as const,
      )
      .filter(([, { receivers, exporters }]) => receivers.length > 0 && exporters.length > 0),
  );
  return JSON.stringify(next) === JSON.stringify(pipelines) ? next : pruned(next, connectors, keeps);
}
