import { extname } from "node:path";

/** A value, with the key that it stands under. The key is empty if there is none, or if it does not explain the value. */
export interface Setting {
  key: string;
  value: string;
}

/** The text of a config, sorted by what it is. Whatever is not plainly a name or a comment is a value. */
export interface ConfigParts {
  /** Keys, sections, operators and functions. */
  names: string[];
  settings: Setting[];
  /** Line by line, with their marks. */
  comments: string[];
}

const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|r#"[^]*?"#|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|\x60[^\x60]*\x60`;
const TOKEN = new RegExp(
  String.raw`(?<comment>(?<!\S)(?:#|//|--\s).*|/\*[^]*?(?:\*/|$))|(?<string>${STRING})|(?<word>\$\{.*?\}|[^\s"'\x60=:,;(){}[\]]+)|[^ \t]`,
  "g",
);
const QUOTES = /^(?:r#"|"""|'''|["'`])|(?:"#|"""|'''|["'`])$/g;
const NAME = /^@?[A-Za-z_][\w./-]*$/;
/** Digits among letters mark a token, even where a key would stand. */
const MIXED_DIGITS = /\d[a-z]+\d|^(?=.*\d).*[a-z\d]{24}/i;
const ASSIGNS = /^[ \t]*(?::(?!\/\/)|=(?!=|[ \t]*(?:\n|$)))/;

const unquoted = (text: string) => text.trim().replace(QUOTES, "");
const isName = (text: string) => NAME.test(text) && !MIXED_DIGITS.test(text);

/** TOML, JSON, TQL and scripts, in which a name starts a statement, or stands before `=`, `:` or `(`. */
function readCode(text: string, parts: ConfigParts, outerKey?: string): void {
  let key = outerKey ?? "";
  let isInValue = outerKey !== undefined;
  let previous = "\n";
  const open: string[] = [];
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKEN)) {
    const after = text.slice(index + token.length, index + token.length + 40);
    if (groups.comment) parts.comments.push(...token.split("\n"));
    else if (groups.string || groups.word) {
      const value = unquoted(token);
      const mayBeKey = groups.string ? /^[\n{(,]$/.test(previous) : !/^[=:?]$/.test(previous);
      const isKey = mayBeKey && ASSIGNS.test(after);
      const isStatement = groups.word && (after.startsWith("(") || (!isInValue && /^[\n{[|]$/.test(previous)));
      if (isName(value) && (isKey || isStatement)) {
        parts.names.push(value);
        key = value;
      } else parts.settings.push({ key: isInValue ? key : "", value });
    } else if (token === "=" || token === ":") isInValue = true;
    else if ("[({".includes(token)) open.push(token);
    else if ("])}".includes(token)) open.pop();
    else if (token === "\n" && open.at(-1) !== "[") isInValue = outerKey !== undefined;
    previous = token;
  }
}

/** Whether a quote or a bracket that starts a value is still open at its end. */
function isOpen(value: string): boolean {
  if (!/^["'[{]/.test(value)) return false;
  const rest = value.replace(new RegExp(STRING, "g"), "").replace(/\s#.*/g, "");
  return /["']/.test(rest) || rest.split(/[[{]/).length > rest.split(/[\]}]/).length;
}

const YAML_LINE = /^(\s*(?:-(?:\s+|$))*)(?:("[\w./@-]+"|'[\w./@-]+'|[\w./@-]+)\s*:(?:\s+|$))?(.*)$/;
const PLAIN_LINE = /^(\s*)(?:(@?[A-Za-z_][\w.-]*)(?:\s*=\s*|\s+)(?=[^\s=]))?(.*)$/;
const SECTION = /^\s*(?:\[([A-Za-z_]+)\]|<\/?([a-z_]+)\s*(.*)>)\s*$/;
const MOST_LINES_OF_VALUE = 200;

/** YAML, and the `key value` lines of Fluent Bit's classic format and of Fluentd, in which a value needs no quotes. */
function readLines(text: string, parts: ConfigParts, isYaml: boolean): void {
  const lines = text.split("\n");
  let listKey = "";
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const section = isYaml ? null : SECTION.exec(line);
    const [, margin = "", name, rest = ""] = (isYaml ? YAML_LINE : PLAIN_LINE).exec(line) ?? [];
    if (/^\s*(#|$)/.test(line)) parts.comments.push(line);
    else if (section) {
      const key = section[1] ?? section[2] ?? "";
      parts.names.push(key);
      parts.settings.push({ key, value: section[3] ?? "" });
    } else {
      const key = name ? unquoted(name) : margin.includes("-") ? listKey : "";
      if (name && isName(key)) parts.names.push(key);
      else if (name) parts.settings.push({ key: "", value: key });
      listKey = key;
      const depth = name ? margin.length : margin.lastIndexOf("-");
      const hasValue = !/^(&\S+)?\s*(#.*)?$/.test(rest);
      const isDeeper = (next: string) => isYaml && hasValue && depth >= 0 && !/\S/.test(next.slice(0, depth + 1));
      const valueLines = [rest];
      const goesOn = (next: string) =>
        isDeeper(next) || (valueLines.length < MOST_LINES_OF_VALUE && isOpen(valueLines.join("\n")));
      while (at + 1 < lines.length && goesOn(lines[at + 1] ?? "")) valueLines.push(lines[++at] ?? "");
      readValue(key, valueLines.join("\n").trim(), parts, isYaml);
    }
  }
}

function readValue(key: string, value: string, parts: ConfigParts, isYaml: boolean): void {
  if (/^(\{|\[(?!.*\][^\s,\]}]))/.test(value) && (isYaml || value.includes('"'))) {
    readCode(value, parts, key);
    return;
  }
  const [first = "", ...others] = value.split("\n");
  const [, before = first, comment] = /^(.*?)(?:^|\s)(#.*)$/.exec(first) ?? [];
  const isComment = isYaml && comment !== undefined && !isOpen(before);
  if (isComment) parts.comments.push(comment);
  const start = (isComment ? before : first).replace(/^[|>][\d+-]*\s*$/, "");
  parts.settings.push({ key, value: unquoted([start, ...others].join("\n")) });
}

function syntaxOf(path: string, text: string): "code" | "yaml" | "plain" | "data" {
  const extension = extname(path).slice(1);
  if (/^(pem|crt|key|csv)$/.test(extension)) return "data";
  if (/^ya?ml$/.test(extension)) return "yaml";
  if (/^(toml|json|tql|alloy|lua|vrl|rb|m?js|py|star)$/.test(extension)) return "code";
  if (
    /^[ \t]*(\[[A-Z_]+\]|<\/\w+>|@(include|set)\s.*)[ \t]*$/im.test(text) &&
    !/^[ \t]*\w+[ \t]*=[ \t]*["[]/m.test(text)
  )
    return "plain";
  if (/^[\w-]+:[ \t]*$/m.test(text)) return "yaml";
  return /^[ \t]*(\[\[|\{|[\w.]+[ \t]*=[ \t]*["'[])|\w[ \t]*(=>|[=(])[ \t]*"/m.test(text) ? "code" : "plain";
}

/** It takes any text, as the config that a shipper quotes is often one that does not parse. */
export function partsOf(path: string, fileText: string): ConfigParts {
  const text = fileText.replace(/^\ufeff/, "").replace(/\r\n?|[\u2028\u2029]/g, "\n");
  const parts: ConfigParts = { names: [], settings: [], comments: [] };
  const syntax = syntaxOf(path, text);
  if (syntax === "data") parts.settings.push({ key: "", value: text });
  else if (syntax === "code") readCode(text, parts);
  else readLines(text, parts, syntax === "yaml");
  return parts;
}
