import { MAIN } from "../catalog/case-keys.ts";
import { helpersDir } from "../paths.ts";
import type { Trial } from "../plan/trial.ts";
import type { TrialEnvironment } from "../runtime/runtime.ts";

export type Side = "source" | "sink";

/** What differs from one trial to the next, or from host to host. */
export type Wiring = Record<
  Side,
  { host: string /** By the name of the input or output. */; ports: Record<string, number> }
> & {
  dirs: TrialEnvironment["dirs"];
};

export const placeholderPort = (side: Side, name: string) =>
  name === MAIN ? `<${side}-port>` : `<${name}-${side}-port>`;

export function addressOf(wiring: Wiring, side: Side, name: string): { host: string; port: number | string } {
  return { host: wiring[side].host, port: wiring[side].ports[name] ?? placeholderPort(side, name) };
}

/** For the config that a row records: the same on every host, with no private details. */
export const PLACEHOLDERS: Wiring = {
  source: { host: "<source-host>", ports: {} },
  sink: { host: "<sink-host>", ports: {} },
  dirs: {
    configDir: "<config-dir>",
    dataDir: "<data-dir>",
    inputDir: "<input-dir>",
    subjectDir: "<subject-dir>",
    helpersDir: "<helpers-dir>",
  },
};

/** For a config that a person reads, or tries by hand. */
export function exampleWiring({ subject, pipeline: { inputs, outputs } }: Trial): Wiring {
  const dirs = { configDir: "/tmp/weir/config", dataDir: "/tmp/weir/data", inputDir: "/tmp/weir/input" };
  const from = (firstPort: number, named: { name: string }[]) => ({
    host: "127.0.0.1",
    ports: Object.fromEntries(named.map(({ name }, index) => [name, firstPort + index])),
  });
  return {
    source: from(9000, inputs),
    sink: from(9000 + inputs.length, outputs),
    dirs: { ...dirs, subjectDir: subject.dir, helpersDir },
  };
}
