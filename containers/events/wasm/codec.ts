import binary from "#wasm";
import { makeCorpus, sampleCorpus } from "../corpus.ts";
import { escaped, type Form, formBytes, JSON_HEAD, type Payload } from "../payload.ts";
import * as layout from "./assembly/layout.ts";

interface Exports {
  memory: WebAssembly.Memory;
  firstFreeByte(): number;
  configure(
    seed: number,
    forms: number,
    formCount: number,
    bodies: number,
    bodyCount: number,
    scratch: number,
    laneStride: number,
    isSample: 0 | 1,
  ): void;
  write(to: number, form: number, lane: number, number: number, tick: number): number;
  writeRange(to: number, form: number, lane: number, first: number, count: number, tick: number, step: number): number;
  matchLines(at: number, record: number): number;
  matchText(at: number, length: number, record: number): 0 | 1;
  watchKeys(time: number, timeBytes: number, body: number, bodyBytes: number): void;
  walk(at: number, record: number, withinLine: 0 | 1): number;
  escapedBytes(at: number, length: number): number;
  escapedEventBytes(record: number): number;
  holds(at: number, length: number, wanted: number, wantedBytes: number): 0 | 1;
  setJsonHead(bytes: number, escapedBytes: number, twiceEscapedBytes: number): void;
  setExactRepeats(isExact: 0 | 1): void;
  decodeBase64(from: number, to: number): number;
  md5Start(at: number, length: number): number;
  forgetPattern(): void;
  addGap(start: number, end: number, kind: number): void;
  learnPattern(kind: number, record: number): void;
  matchPattern(kind: number, at: number, record: number): number;
}

/** The codec reads and writes whole vectors, and so a little past the end of what it is given. */
const SLACK_BYTES = 64;
/** Memory is reserved once, because growing it would detach every view. Pages that nothing touches cost nothing. */
const MEMORY_BYTES = 2 ** 30;

type Pair = [Buffer, Buffer];

const module = new WebAssembly.Module(binary);

/** What a protocol puts before and after an event of this many bytes. */
export type Frame = (eventBytes: number) => [string | Buffer, string | Buffer];

/** The WebAssembly codec, loaded with one payload. Addresses are offsets into `bytes`. */
export class Codec {
  readonly bytes: Buffer;
  readonly words: Int32Array;
  readonly write: Exports["write"];
  readonly writeRange: Exports["writeRange"];
  readonly matchLines: Exports["matchLines"];
  readonly matchText: Exports["matchText"];
  readonly escapedBytes: Exports["escapedBytes"];
  readonly escapedEventBytes: Exports["escapedEventBytes"];
  readonly holds: Exports["holds"];
  readonly forgetPattern: Exports["forgetPattern"];
  readonly addGap: Exports["addGap"];
  readonly learnPattern: Exports["learnPattern"];
  readonly matchPattern: Exports["matchPattern"];
  readonly walk: Exports["walk"];
  readonly watchKeys: Exports["watchKeys"];
  readonly setExactRepeats: Exports["setExactRepeats"];
  readonly decodeBase64: Exports["decodeBase64"];
  readonly md5Start: Exports["md5Start"];
  /** The length of the payload's longest event, with its frame. */
  readonly longestEventBytes: number;
  readonly #scratch: number;
  #free: number;

  constructor(payload: Payload, frame: Frame = () => ["", ""]) {
    const exports = new WebAssembly.Instance(module).exports as unknown as Exports;
    exports.memory.grow(MEMORY_BYTES / 65_536);
    this.bytes = Buffer.from(exports.memory.buffer);
    this.words = new Int32Array(exports.memory.buffer);
    this.#free = exports.firstFreeByte();
    this.write = exports.write;
    this.writeRange = exports.writeRange;
    this.matchLines = exports.matchLines;
    this.matchText = exports.matchText;
    this.escapedBytes = exports.escapedBytes;
    this.escapedEventBytes = exports.escapedEventBytes;
    this.holds = exports.holds;
    this.forgetPattern = exports.forgetPattern;
    this.addGap = exports.addGap;
    this.learnPattern = exports.learnPattern;
    this.matchPattern = exports.matchPattern;
    this.walk = exports.walk;
    this.watchKeys = exports.watchKeys;
    this.setExactRepeats = exports.setExactRepeats;
    this.decodeBase64 = exports.decodeBase64;
    this.md5Start = exports.md5Start;
    const frames = payload.forms.map((form) => frame(formBytes(form)).map((part) => Buffer.from(part)) as Pair);
    const framedBytes = payload.forms.map((form, id) => formBytes(form) + Buffer.concat(frames[id] as Pair).length);
    this.longestEventBytes = Math.max(0, ...framedBytes);
    this.#scratch = this.allocate(this.longestEventBytes);

    const { seed, sample, forms } = payload;
    const corpus = sample
      ? sampleCorpus(sample)
      : makeCorpus(seed, Math.max(0, ...forms.map((form) => form.bodyBytes)));
    const [text] = this.place(corpus.text);
    const bodies = this.#placeWords(corpus.bodies.flatMap(([start, most]) => [text + start, most]));
    const corpusNeedsEscapes = sample?.some(needsEscapes) ?? false;
    const table = this.allocate(forms.length * layout.FORM_WORDS * 4);
    forms.forEach((form, id) => {
      const at = table / 4 + id * layout.FORM_WORDS;
      this.#describe(at, form, frames[id] as Pair, corpusNeedsEscapes);
      if (!isBare(form) && (sample || !isPlainJsonLine(form))) return;
      this.words[at + layout.FORM_IS_MATCHABLE] = 1;
      if (!corpusNeedsEscapes)
        this.words[at + layout.FORM_IN_JSON] = this.words[at + layout.FORM_NEEDS_ESCAPES]
          ? this.#placeInJson(form)
          : at * 4;
    });
    if (forms.some(isPlainJsonLine))
      exports.setJsonHead(JSON_HEAD.length, escaped(JSON_HEAD, 1).length, escaped(JSON_HEAD, 2).length);
    exports.configure(
      seed,
      table,
      forms.length,
      bodies,
      corpus.bodies.length,
      this.#scratch,
      payload.laneStride ?? 0,
      sample ? 1 : 0,
    );
  }

  /** Allocates zeroed memory that is never freed. */
  allocate(byteCount: number): number {
    const at = Math.ceil(this.#free / 16) * 16;
    this.#free = at + byteCount + SLACK_BYTES;
    if (this.#free > this.bytes.length) throw new RangeError("the codec's memory is used up");
    return at;
  }

  /** Copies text into memory that is never freed, and returns its address and length. */
  place(text: string | Buffer): [number, number] {
    const source = Buffer.from(text);
    const at = this.allocate(source.length);
    return [at, source.copy(this.bytes, at)];
  }

  /** One event as it is sent. Makes a string, so it is not for hot loops. */
  text(form: number, lane: number, number: number, tick: number): string {
    return this.bytes.toString("utf8", this.#scratch, this.write(this.#scratch, form, lane, number, tick));
  }

  #describe(at: number, form: Form, [before, after]: Pair, corpusNeedsEscapes: boolean): void {
    const { words } = this;
    words.set(this.place(Buffer.concat([before, Buffer.from(form.head)])), at + layout.FORM_HEAD);
    words.set(this.place(form.invalidLead ?? form.lead), at + layout.FORM_LEAD);
    words.set(this.place(Buffer.concat([Buffer.from(form.tail), after])), at + layout.FORM_TAIL);
    words[at + layout.FORM_BODY_BYTES] = form.bodyBytes;
    words[at + layout.FORM_MARKER_LAST] = Number(form.markerLast ?? false);
    words[at + layout.FORM_NEEDS_ESCAPES] = Number(corpusNeedsEscapes || needsEscapes(form.head + form.lead));
    words[at + layout.FORM_IS_COUNTED] = Number(form.role === "event" && form.timeMs === undefined && !form.fields);
    if (!form.fields) return;
    const fields = Object.entries(form.fields).flatMap(([name, values]) => [
      ...this.place(name),
      this.#placeWords([...values.flatMap((value) => this.place(JSON.stringify(value))), 0]),
    ]);
    words[at + layout.FORM_FIELDS] = this.#placeWords([...fields, 0]);
  }

  #placeInJson({ head, lead, tail, bodyBytes }: Form): number {
    const words = new Array(layout.FORM_WORDS).fill(0);
    for (const [field, text] of [
      [layout.FORM_HEAD, head],
      [layout.FORM_LEAD, lead],
      [layout.FORM_TAIL, tail],
    ] as const) {
      words.splice(field, 2, ...this.place(escaped(text, 1)));
    }
    return this.#placeWords(words.with(layout.FORM_BODY_BYTES, bodyBytes));
  }

  #placeWords(values: number[]): number {
    const at = this.allocate(values.length * 4);
    this.words.set(values, at / 4);
    return at;
  }
}

const isBare = ({ head, tail, markerLast }: Form) => head === "" && tail === "" && !markerLast;
const isPlainJsonLine = ({ head, fields, secret, invalidUtf8 }: Form) =>
  head === JSON_HEAD && !fields && !secret && !invalidUtf8;

function needsEscapes(text: string): boolean {
  return JSON.stringify(text).length > text.length + 2;
}
