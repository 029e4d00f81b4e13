import { stripVTControlCharacters } from "node:util";
import type { Exit } from "../runtime/runtime.ts";

const LAST_LINES = 6;
const LATEST_ERRORS = 2;
const LINE_LENGTH = 240;
/** Frames would push the error's own message out of view. */
const STACK_FRAME = /^at .*[\d)]( \{)?$/;
/** As a level or a heading, and not in passing: "[error]", "Error:", "TypeError:", "level=error", Telegraf's "E!". */
const ERROR =
  /(?:\[ ?|^|level"?[=:] ?"?|\dZ? +)(?:error|fatal|panic)\b|\b(?:ERROR|FATAL|Error|error\[\w+\]|\w+(?:Error|Exception):)(?!\w)|\bE! /;

export function describeExit({ status, signal, killedForMemory }: Exit): string {
  if (killedForMemory) return "was killed for using too much memory";
  return signal ? `was ended by ${signal}` : `exited with status ${status}`;
}

/** The places of the first error, which is often the cause, and of the latest ones. A repeat counts as its last time. */
function errorsIn(lines: string[]): number[] {
  const errors = lines.flatMap((line, index) => (ERROR.test(line) ? [[line.replace(/\d+/g, ""), index] as const] : []));
  const places = [...new Map(errors).values()];
  return [...places.slice(0, 1), ...places.toSorted((a, b) => a - b).slice(-LATEST_ERRORS)];
}

/** A log's errors and last lines, formatted to end an error message about the process that wrote it. */
export function lastLines(log: string): string {
  const lines = stripVTControlCharacters(log.slice(-65_536))
    .split("\n")
    .map((line) => line.replace(/\p{Cc}/gu, " ").trim())
    .filter((line) => /[\p{L}\p{N}]/u.test(line) && !STACK_FRAME.test(line));
  const errors = errorsIn(lines);
  // An error that ends with a colon says what is wrong in the next line.
  const causes = errors.flatMap((index) => (lines[index]?.endsWith(":") && lines[index + 1] ? index + 1 : []));
  const wanted = new Set([...errors, ...causes, ...[...lines.keys()].slice(-LAST_LINES).reverse()]);
  const places = [...wanted].slice(0, LAST_LINES).sort((a, b) => a - b);
  const shown = places.flatMap((index, order) => {
    const line = lines[index] ?? "";
    const isAfterGap = order > 0 && places[order - 1] !== index - 1;
    return [...(isAfterGap ? ["…"] : []), line.length > LINE_LENGTH ? `${line.slice(0, LINE_LENGTH)}…` : line];
  });
  return shown.length === 0 ? "" : ` Its last lines:\n${shown.join("\n")}`;
}
