import { z } from "zod";
import { caseSchema } from "../catalog/case-schema.ts";
import { subjectSchema } from "../catalog/subject-schema.ts";
import { storedFileSchema } from "../store/migration.ts";

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Zod cannot see into `preprocess`, so this adds our shorthands: one value for a list, and a word for a mapping. */
function allowShorthand({ zodSchema, jsonSchema }: { zodSchema: unknown; jsonSchema: JsonSchema }): void {
  if (!(zodSchema instanceof z.ZodPipe && zodSchema.in instanceof z.ZodTransform)) return;
  const full = { ...jsonSchema };
  for (const key of Object.keys(full)) delete jsonSchema[key];
  jsonSchema.anyOf = [full.type === "array" ? (full.items as JsonSchema) : { type: "string" }, full];
}

/**
 * The schema of a file as written, in draft 7, which every editor reads. `validate` checks units and cross-key rules.
 */
function jsonSchemaOf(title: string, schema: z.ZodType): string {
  const generated = z.toJSONSchema(schema, { io: "input", target: "draft-7", override: allowShorthand });
  return `${JSON.stringify({ title, ...generated }, null, 2)}\n`;
}

export function jsonSchemas(): Record<string, string> {
  return {
    "schemas/case.json": jsonSchemaOf("A Weir case", caseSchema),
    "schemas/subject.json": jsonSchemaOf("A Weir subject", subjectSchema),
    "schemas/results.json": jsonSchemaOf("A Weir results file", storedFileSchema),
  };
}
