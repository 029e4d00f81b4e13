// Reading a parsed config, in which any value may be missing or of another type.

export type Table = Record<string, unknown>;

export const isTable = (value: unknown): value is Table =>
  typeof value === "object" && value !== null && !Array.isArray(value);
export const tableOf = (value: unknown): Table => (isTable(value) ? value : {});

export function valueAt(root: unknown, ...path: string[]): unknown {
  return path.reduce((value, key) => (isTable(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
}

export function textAt(root: unknown, ...path: string[]): string | undefined {
  const value = valueAt(root, ...path);
  return value === undefined || value === null || typeof value === "object" || value === "" ? undefined : `${value}`;
}

/** One text, or a list of them. */
export function textsAt(root: unknown, ...path: string[]): string[] {
  return [valueAt(root, ...path)].flat().flatMap((value) => textAt(value) ?? []);
}

export const isOn = (value: unknown) => /^(on|true|yes|1)\b/i.test(`${value}`);

/** The tables merged, key by key. A later value replaces an earlier one. */
export function merged(...tables: Table[]): Table {
  const keys = [...new Set(tables.flatMap(Object.keys))];
  const entries = keys.map((key) => {
    const values = tables.filter((table) => Object.hasOwn(table, key)).map((table) => table[key]);
    return [key, values.length > 1 && values.every(isTable) ? merged(...values) : values.at(-1)];
  });
  return Object.fromEntries(entries);
}

export const nested = (path: string[], value: unknown) => path.reduceRight((inner, key) => ({ [key]: inner }), value);

/** The value with each of its texts replaced. `key` is the nearest above a text. */
export function mapTexts(value: unknown, replace: (text: string, key: string) => unknown, key = ""): unknown {
  if (typeof value === "string") return replace(value, key);
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, replace, key));
  if (!isTable(value) || value instanceof Date) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, mapTexts(inner, replace, name)]));
}

const UNIT_SECONDS: Record<string, number> = { ms: 0.001, "": 1, s: 1, m: 60, h: 3600, d: 86_400 };

/** Of `10`, `10s` or `1h30m`. */
export function secondsOf(text: string): number {
  const parts = [...text.toLowerCase().matchAll(/([\d.]+)\s*(ms|[smhd]|)/g)];
  return parts.reduce((sum, [, amount, unit = ""]) => sum + Number(amount) * (UNIT_SECONDS[unit] ?? 0), 0);
}

/** Of `host:port` or `:port`, with or without a scheme. */
export function listenerOf(address: string): { host: string; port: number } {
  const [, host = "", port] = /^(?:\w+:\/\/)?(.*):(\d+)\/?$/.exec(address) ?? [];
  return { host, port: Number(port) };
}

export const withScheme = (address: string, scheme: string) =>
  /^\w+:\/\//.test(address) ? address : `${scheme}://${address}`;

/** The path of a URL, with no slash at its end. */
export const pathOf = (url: string) => /^(?:\w+:\/\/)?[^/]*([^?#]*?)\/*(?:[?#]|$)/.exec(url)?.[1] ?? "";

/** The host of a URL, with no password. */
export const hostOf = (url: string) => /^(?:\w+:\/\/)?(?:[^/]*@)?([^/:?]*)/.exec(url)?.[1] ?? "";

/** What the shippers fill into a name from an event: `{{ a }}`, `${a}`, `$(a)`, `$a['b'][0]`, `{a}` and `%Y`. */
const PLACEHOLDER = /\{\{.*?\}\}|[$%]?\{[^}]*\}|\$\([^)]*\)|\$\w+(?:\[[^\]]*\])*\.?|%\w/g;

/** Names as patterns, with `*` for what is filled in. */
export const patternsOf = (...names: (string | undefined)[]) =>
  names.flatMap((name) => name?.replace(PLACEHOLDER, "*") ?? []);

/** Whether some tag may fit both patterns. It looks only at how they begin, so it says yes too often. */
export function mayOverlap(first: string, second: string): boolean {
  const [a = "", b = ""] = [first, second].map((pattern) => pattern.split("*")[0]);
  return a === b || (first.includes("*") && b.startsWith(a)) || (second.includes("*") && a.startsWith(b));
}
