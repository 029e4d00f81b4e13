import { basename, dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { UsageError } from "../errors.ts";

export const MAX_CONFIG_BYTES = 2 ** 22;
const MOST_FILES = 200;
const MOST_DEPTH = 20;

/** Whole texts, by their paths. */
export type Texts = Record<string, string>;

/** Where a file's text is stored, so that a patch can be made against that. */
export interface Origin {
  /** A path of this host, or `-`. */
  file: string;
  /** All of that file, with LF line ends. */
  whole: string;
  /** Of a text inside a manifest: the part of `whole` that holds it, and how another text is written there. */
  embedded?: { start: number; end: number; write(text: string): string };
}

export interface StoredFile {
  text: string;
  /** Undefined for one that Weir supplies. */
  origin?: Origin | undefined;
}

/** The user's files, under the paths at which the shipper would see them. */
export interface Store {
  /** Throws for a path that leads out of what the user handed over. */
  find(path: string): StoredFile | undefined;
  namesIn(folder: string): string[];
  /** For a message. */
  describe(path: string): string;
}

/** The files that one reading of a config has used. */
export class ConfigFiles {
  readonly used = new Map<string, StoredFile>();
  /** The paths of those that Weir made up. */
  readonly supplied: string[] = [];
  readonly #store: Store;
  readonly #changed: Texts;
  readonly #including: string[] = [];
  #inclusions = 0;

  /** `changed` takes the place of what is stored. */
  constructor(store: Store, changed: Texts = {}) {
    this.#store = store;
    this.#changed = changed;
  }

  get texts(): Texts {
    return Object.fromEntries([...this.used].map(([path, { text }]) => [path, text]));
  }

  describe(path: string, line?: number): string {
    return `${this.#store.describe(path)}${line === undefined ? "" : `:${line}`}`;
  }

  find(path: string): string | undefined {
    const stored = this.used.get(path) ?? this.#store.find(path);
    if (!stored) return undefined;
    if (this.used.size >= MOST_FILES && !this.used.has(path))
      throw new UsageError(`the config has more than the limit of ${MOST_FILES} files.`);
    const text = this.#changed[path] ?? stored.text;
    this.used.set(path, { ...stored, text });
    return text;
  }

  /** `where` is the place that names it. */
  read(path: string, where: string): string {
    const text = this.find(path);
    if (text !== undefined) return text;
    throw new UsageError(
      `${where}: it needs ${path}, which Weir was not given. Put ${basename(path)} beside the config, or give --file ${path}=LOCAL.`,
    );
  }

  supply(path: string, text: string): void {
    this.used.set(path, { text });
    this.supplied.push(path);
  }

  /** Only a name may have wildcards, so that no config makes Weir walk a whole disk. */
  matching(pattern: string): string[] {
    if (!basename(pattern).includes("*")) return [pattern];
    const fits = picomatch(basename(pattern), { dot: true });
    return this.#store
      .namesIn(dirname(pattern))
      .filter((name) => fits(name))
      .sort()
      .map((name) => join(dirname(pattern), name));
  }

  /** Parses each file that `name` stands for. A relative name starts at the folder of the file that is being parsed. */
  include<T>(name: string, where: string, parse: (path: string, text: string) => T[]): T[] {
    const bases = [this.#including.at(-1), this.#including[0]].map((path) => dirname(path ?? "/"));
    const patterns = bases.map((base) => resolve(base, name));
    const pattern =
      patterns.find((each) => this.matching(each).some((path) => this.#store.find(path))) ?? (patterns[0] as string);
    return this.matching(pattern).flatMap((path) => {
      if (this.#including.includes(path))
        throw new UsageError(
          `${where}: this include makes a loop: ${[...this.#including, path].map((each) => basename(each)).join(" → ")}.`,
        );
      if (this.#including.length > MOST_DEPTH || ++this.#inclusions > MOST_FILES)
        throw new UsageError(
          `${where}: includes are limited to ${MOST_FILES}, and to ${MOST_DEPTH} inside each other.`,
        );
      this.#including.push(path);
      const parsed = parse(path, this.read(path, where));
      this.#including.pop();
      return parsed;
    });
  }
}
