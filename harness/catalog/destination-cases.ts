import { basename } from "node:path";
import { z } from "zod";
import { SINKS, type SinkKind, sinkTraits } from "../../containers/protocols/registry.ts";
import type { CaseKeys } from "./case-keys.ts";
import { caseSchema } from "./case-schema.ts";
import { readText } from "./text-file.ts";
import { readYaml } from "./yaml-file.ts";

const keys = z.looseObject({ title: z.string().optional(), params: z.looseObject({}).optional() });

/** A case with no name and no sink. `destinations` has what differs for each sink: its `params` add to the others. */
const kindSchema = keys.extend({ destinations: z.partialRecord(z.enum(SINKS), keys.nullable()) });

export const listsDestinations = (file: string) => /^destinations:/m.test(readText(file));

/** The cases that one file of cases/destinations/ stands for. `outage_correctness.yaml` gives `s3_outage_correctness`. */
export function readDestinationCases(file: string): CaseKeys[] {
  const { destinations, ...shared } = readYaml(file, kindSchema);
  return Object.entries(destinations).map(([sink, own]) =>
    caseSchema.parse({
      ...shared,
      ...own,
      name: `${sink.replaceAll("-", "_")}_${basename(file, ".yaml")}`,
      title: `${sinkTraits(sink as SinkKind).destination?.title}: ${own?.title ?? shared.title}`,
      sink,
      params: { ...shared.params, ...own?.params },
    }),
  );
}
