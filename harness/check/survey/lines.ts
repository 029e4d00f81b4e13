// What a config does to single lines. They are sent as they are, as a marker would get in the way of its filters.
import { isDeepStrictEqual } from "node:util";
import { exampleLine } from "../../../containers/events/line-forms.ts";
import type { KeptRecord } from "../../../containers/receiver/kept-records.ts";
import { isTable } from "../../formats/values.ts";
import type { FedInput } from "../layout/inputs.ts";
import type { ConfigTarget } from "../target.ts";
import type { Setup } from "../trials.ts";
import { markersIn, parsedJson, tablesIn, textOf, textsIn } from "./records.ts";
import { watchInputs } from "./survey.ts";

export interface LineFate {
  input: string;
  before: string;
  /** Empty if it is dropped. `after` is null where it arrives as it was sent. */
  arrivals: { output: string; after: string | null }[];
}

export interface Traced {
  fates: LineFate[];
  /** All that each output stored of those lines, with the fields that the config adds. */
  stored: { output: string; text: string }[];
}

const wordsOf = (text: string) => new Set(text.match(/[\p{L}\p{N}]+/gu));
const sharedBy = (words: Set<string>, others: Set<string>) => [...words].filter((word) => others.has(word)).length;

function holdsWhole(record: KeptRecord, line: string): boolean {
  const members = parsedJson(line);
  const hasAll = (table: Record<string, unknown>) =>
    isTable(members) && Object.entries(members).every(([key, value]) => isDeepStrictEqual(table[key], value));
  return textsIn(record).some((text) => text.trimEnd() === line) || tablesIn(record).some(hasAll);
}

/** The text that is most like the line or, if the line was taken apart, the fields that hold its parts. */
function afterOf(record: KeptRecord, line: string): string {
  const words = wordsOf(line);
  const likeness = (text: string) => sharedBy(wordsOf(text), words);
  const texts = textsIn(record).filter((text) => !parsedJson(text));
  const best = texts.reduce((a, b) => (likeness(b) > likeness(a) ? b : a), "");
  const fields = tablesIn(record)
    .flatMap((table) => Object.entries(table))
    .filter(([, value]) => typeof value !== "object" && !parsedJson(`${value}`))
    .filter(([key, value]) => words.has(key) || 2 * likeness(`${value}`) > wordsOf(`${value}`).size || value === best);
  const isOneText = !parsedJson(line) && (fields.length <= 1 || 3 * likeness(best) >= 2 * words.size);
  return isOneText ? best.trimEnd() : JSON.stringify(Object.fromEntries(fields));
}

/** For each line, what became of it at one output. A record belongs to the line that it has most words of. */
export function matchLines(lines: string[], records: KeptRecord[]): Map<number, string | null> {
  const found = new Map<number, string | null>();
  const wordsByLine = lines.map(wordsOf);
  const indexOf = new Map(lines.map((line, index) => [line, index]));
  const changed: KeptRecord[] = [];
  for (const record of records) {
    const whole = textsIn(record).flatMap((text) => indexOf.get(text.trimEnd()) ?? []);
    for (const index of whole) found.set(index, null);
    if (whole.length === 0) changed.push(record);
  }
  for (const record of changed) {
    const texts = textsIn(record);
    const joined = texts.flatMap((text) => text.split("\n").flatMap((part) => indexOf.get(part) ?? []));
    const words = wordsOf([textOf(record), ...texts].join(" "));
    // A word that is missing counts for less than one that is there, as filters take words out.
    const scoreOf = (own: Set<string>) => 3 * sharedBy(own, words) - own.size;
    const scores = wordsByLine.map((own, index) => (found.has(index) ? 0.5 : 1) * scoreOf(own));
    const best = Math.max(...scores) > 0 ? [scores.indexOf(Math.max(...scores))] : [];
    for (const index of (joined.length > 0 ? joined : best).filter((each) => !found.has(each))) {
      const line = lines[index] as string;
      found.set(index, holdsWhole(record, line) ? null : afterOf(record, line));
    }
  }
  return found;
}

async function traceInput(target: ConfigTarget, input: FedInput, setup: Setup, signal: AbortSignal): Promise<Traced> {
  const lines = [...new Set(setup.sample?.lines ?? [exampleLine(input.lineForm ?? "text", Date.now())])];
  // Lines that are sent before the shipper has found the input would look as if it had dropped them.
  const isPatient = target.userConfig.routes.some((route) => route.input === input.name);
  const sending = { lines: setup.sample?.lines ?? lines, isPatient };
  const { watched } = await watchInputs(target, [input], setup, signal, sending);
  const byOutput = target.userConfig.outputs.map(({ name: output }, index) => {
    const records = (watched.records[index] ?? []).filter((record) => markersIn(record).length === 0);
    return { output, records, found: matchLines(lines, records) };
  });
  return {
    fates: lines.map((before, index) => ({
      input: input.name,
      before,
      arrivals: byOutput.flatMap(({ output, found }) =>
        found.has(index) ? { output, after: found.get(index) ?? null } : [],
      ),
    })),
    stored: byOutput.flatMap(({ output, records }) =>
      records.map((record) => ({ output, text: [textOf(record), ...textsIn(record)].join("\n") })),
    ),
  };
}

/** The lines of the sample, down each input. With no sample, one example down each input whose text is changed. */
export async function traceLines(target: ConfigTarget, setup: Setup, signal: AbortSignal): Promise<Traced> {
  const { inputs, routes } = target.userConfig;
  const isChanged = ({ name }: FedInput) => routes.some(({ input, mayChange }) => input === name && mayChange);
  const chosen = inputs.filter((input) => setup.sample || isChanged(input));
  const all = await Promise.all(chosen.map((input) => traceInput(target, input, setup, signal)));
  const fates = all.flatMap((traced) => traced.fates);
  return {
    fates: setup.sample ? fates : fates.filter(({ arrivals }) => arrivals.some(({ after }) => after !== null)),
    stored: all.flatMap(({ stored }) => stored),
  };
}
