import { parseValues } from "../catalog/parameters.ts";
import type { Subject } from "../catalog/subject-schema.ts";
import { UsageError } from "../errors.ts";
import { isForeignImage } from "../reproduce/choice.ts";
import { DEFAULT_VARIANT, versionOf } from "../results/identity.ts";
import type { Params, Row } from "../results/schema.ts";

/** Quotes any text as one POSIX shell word. Control characters are replaced, because a terminal would act on them. */
function shellWord(text: string): string {
  return /^[\w./=,:+@-]+$/.test(text) ? text : `'${text.replace(/\p{Cc}/gu, "?").replaceAll("'", "'\\''")}'`;
}

/** Some of a row's parameters, such as resource limits, cannot be given with `--set`. */
function isSettable(name: string, value: Params[string]): boolean {
  try {
    return parseValues(name, String(value)).includes(value);
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

/** Has only the flags needed to select this row in its file. Words in capitals are placeholders for the user. */
export function reproduceCommand(file: string, row: Row, rowsOfFile: Row[], subject?: Subject): string {
  const siblings = rowsOfFile.filter((other) => other.case === row.case);
  const filters = (["profile", "runtime", "variant"] as const).filter(
    (key) => siblings.some((other) => other[key] !== row[key]) || (key === "variant" && row[key] !== DEFAULT_VARIANT),
  );
  const settings = Object.entries(row.params).filter(
    ([name, value]) => siblings.some(({ params }) => params[name] !== value) && isSettable(name, value),
  );
  const words = [
    ...["harness", "reproduce", file, "--case", row.case],
    ...filters.flatMap((key) => [`--${key}`, row[key]]),
    ...(siblings.some((other) => versionOf(other) !== versionOf(row)) ? ["--subject-version", versionOf(row)] : []),
    ...settings.flatMap(([name, value]) => ["--set", `${name}=${value}`]),
    ...(row.variant === DEFAULT_VARIANT ? [] : ["--config", "TEMPLATE"]),
    ...(row.provenance.origin.kind === "local" ? ["--binary", "PROGRAM"] : []),
    ...(subject && isForeignImage(row.provenance.origin, subject) ? ["--image", "IMAGE"] : []),
    ...(["docker", "process"].includes(row.runtime) ? [] : ["--subject-host", "URL"]),
  ];
  return words.map(shellWord).join(" ");
}
