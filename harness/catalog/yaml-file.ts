import { Composer, CST, type Document, isMap, isNode, isScalar, isSeq, Lexer, LineCounter, Parser, visit } from "yaml";
import type { z } from "zod";
import { messageOf, UsageError } from "../errors.ts";
import { parsedAtBuild } from "./parsed-yaml.ts";
import { explainIssue, type Path } from "./schema-issues.ts";
import { displayPath, readText } from "./text-file.ts";

const MAX_NESTING = 32;
const MAX_ALIASES = 100;
const MAX_SHOWN_MISTAKES = 10;

type Place = (offset: number) => string;

/** The parser and the composer both recurse, so depth is checked while the parser is fed. */
function* tokensOf(source: string, lines: LineCounter, place: Place): Iterable<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(source)) {
    yield* parser.next(lexeme);
    if (parser.stack.filter(CST.isCollection).length > MAX_NESTING) {
      throw new UsageError(`${place(parser.offset)}: nested deeper than the limit of ${MAX_NESTING} levels.`);
    }
  }
  yield* parser.end();
}

/** Characters that come with YAML pasted from a web page, which the parser's own message does not name. */
const PASTED: [RegExp, string][] = [
  [/^```/m, "this is a Markdown fence. Remove it, and the one at the end."],
  [/\u00a0(?<=(^ *|:|-).)/m, "this is a no-break space. Type a plain one."],
];

function checkPasted(source: string, place: Place): void {
  for (const [pattern, cause] of PASTED) {
    const offset = source.search(pattern);
    if (offset >= 0) throw new UsageError(`${place(offset)}: ${cause}`);
  }
}

function documentsOf(source: string, lines: LineCounter, place: Place): Document.Parsed[] {
  // The library's own check of duplicate keys takes quadratic time.
  const composer = new Composer({ merge: true, uniqueKeys: false, logLevel: "error" });
  const documents = [...composer.compose(tokensOf(source, lines, place), true, source.length)];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) {
    checkPasted(source, place);
    throw new UsageError(`${place(error.pos[0])}: ${error.message}.`);
  }
  return documents;
}

function placeIn(name: string, lines: LineCounter): Place {
  return (offset) => {
    const { line, col } = lines.linePos(offset);
    return `${name}:${line}:${col}`;
  };
}

/** The documents of a file that is not Weir's. `name` is for messages. */
export function composeAll(name: string, source: string): Document.Parsed[] {
  const lines = new LineCounter();
  return documentsOf(source, lines, placeIn(name, lines));
}

function compose(source: string, lines: LineCounter, place: Place): Document {
  const [document, second] = documentsOf(source, lines, place);
  if (!document) throw new Error("the YAML composer gave no document");
  if (second?.contents && !isScalar(second.contents)) {
    throw new UsageError(`${place(second.range[0])}: a second document starts here, and a file holds only one.`);
  }
  return document;
}

function toData(document: Document, place: Place): unknown {
  let aliases = 0;
  visit(document, {
    Map(_, { items }) {
      const seen = new Set<unknown>();
      for (const key of items.map((item) => item.key).filter(isScalar)) {
        if (seen.has(key.value)) throw new UsageError(`${place(key.range?.[0] ?? 0)}: "${key.value}" is given twice.`);
        seen.add(key.value);
      }
    },
    Alias(_, { range }) {
      if (++aliases <= MAX_ALIASES) return;
      throw new UsageError(`${place(range?.[0] ?? 0)}: more aliases than the limit of ${MAX_ALIASES}.`);
    },
    // Numbers reach the schema as typed, so that `version: 5.0` stays "5.0".
    Scalar(_, node) {
      if (typeof node.value === "number") node.value = node.source;
    },
  });
  try {
    return document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    const cause = messageOf(error).replace(/^Excessive alias.*/, `its aliases expand past the limit of ${MAX_ALIASES}`);
    throw new UsageError(`${place(0)}: ${cause}.`);
  }
}

/** The offset of the deepest key or item of `path` that exists in the file. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return offset;
}

/** A file's data, before any schema, and a way to name the file:line:column of a part of it. */
export function parseYaml(file: string, source: string): { data: unknown; placeOf(path: Path): string } {
  const lines = new LineCounter();
  const place = placeIn(displayPath(file), lines);
  const document = compose(source, lines, place);
  return { data: toData(document, place), placeOf: (path) => place(offsetOf(document, path)) };
}

/** Reads and checks a YAML file. Every mistake is reported at file:line:column. `onValid` gets the data as it was typed. */
export function readYaml<Schema extends z.ZodType>(
  file: string,
  schema: Schema,
  onValid?: (data: unknown, placeOf: (path: Path) => string) => void,
): z.output<Schema> {
  const source = readText(file);
  let parsed: ReturnType<typeof parseYaml> | undefined;
  const parse = () => (parsed ??= parseYaml(file, source));
  const placeOf = (path: Path) => parse().placeOf(path);
  const data = parsedAtBuild(source) ?? parse().data;
  if (data === null) throw new UsageError(`${displayPath(file)}:1:1: the file is empty.`);
  const result = schema.safeParse(data, { reportInput: true });
  if (result.success) {
    onValid?.(data, placeOf);
    return result.data;
  }
  const mistakes = result.error.issues
    .toSorted((a, b) => Number(b.code === "unrecognized_keys") - Number(a.code === "unrecognized_keys"))
    .slice(0, MAX_SHOWN_MISTAKES)
    .flatMap((issue) => explainIssue(issue, schema))
    .slice(0, MAX_SHOWN_MISTAKES);
  throw new UsageError(mistakes.map(({ path, text }) => `${placeOf(path)}: ${text}`).join("\n"));
}
