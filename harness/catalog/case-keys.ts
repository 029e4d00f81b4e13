import { z } from "zod";
import { parseSize, within } from "../../containers/common/units.ts";
import { ANY_ENDPOINT, SINKS, SOURCES } from "../../containers/protocols/registry.ts";
import { TRANSFORMS } from "../../containers/transforms/registry.ts";
import { FEATURES } from "./features.ts";
import { name, parameters, parsed, text, windowMs } from "./fields.ts";
import { mixSchema } from "./mix-schema.ts";
import { timelineSchema } from "./timeline-schema.ts";

/** The name of the input and the output that `source` and `sink` give. */
export const MAIN = "main";

const extraName = z
  .string()
  .regex(/^[a-z][a-z0-9]*$/, "a name here is lower-case letters and digits, as templates use it in their own names.")
  .refine((key) => key !== MAIN, `"${MAIN}" is the name of "source" and "sink". Choose another.`);

// A key added here is optional, with no default, so that the hashes of the cases that lack it stay as they are.
export const caseKeys = z.strictObject({
  name,
  /** A few words that the site shows in place of the name. */
  title: text.optional(),
  description: text.optional(),
  type: z.enum(["performance", "correctness"]).default("performance"),
  /** Those that run when no `--subject` is given. */
  subjects: z.array(name).min(1).default(["reference"]),
  source: z.enum(SOURCES),
  /** `cloudwatch` leaves the choice to the parameter `endpoint`. Of a list, a subject gets the first that it supports. */
  sink: z.union([z.enum([...SINKS, ANY_ENDPOINT]), z.array(z.enum(SINKS)).min(1)]),
  /** For a subject that has none of `sink`, in order of preference. Rows are ranked only against those of the same sink. */
  otherSinks: z.array(z.enum(SINKS)).min(1).optional(),
  /** Further inputs and outputs, by their names. Each input's events are owed to each output. */
  extraSources: z.record(extraName, z.enum(SOURCES)).optional(),
  extraSinks: z.record(extraName, z.enum(SINKS)).optional(),
  transform: z.enum(TRANSFORMS).optional(),
  features: z.array(z.enum(FEATURES)).optional(),
  /** A subject that uses more memory is killed. */
  memoryLimit: parsed(within(parseSize, "6MiB", "64TiB")).optional(),
  /** Each is one value, a list or a range such as `1..8`. Every combination is a row. */
  params: parameters.default({}),
  events: mixSchema.optional(),
  timeline: timelineSchema.optional(),
  /** Its steps act on parts of a user's config, so only `check` can run it. */
  needsConfig: z.boolean().optional(),
  delivery: z.enum(["exactly-once", "at-least-once"]).optional(),
  /** The window of the `publish` profile. */
  duration: windowMs.default(60_000),
  /** `false` for a case that needs its full duration: the `quick` profile then does not shorten it. */
  quick: z.boolean().optional(),
});

export type CaseKeys = z.output<typeof caseKeys>;
