import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { nowMs } from "../../common/clock.ts";
import { addCount, type Counts } from "../../common/counts.ts";
import type { Payload } from "../../events/payload.ts";
import { UNENDED_LINE } from "../../events/strays.ts";
import type { Codec } from "../../events/wasm/codec.ts";
import type { FileAction, FileCounts } from "../../generator/control.ts";
import { awaitFolder } from "../../generator/log-files.ts";
import {
  asLine,
  type Sender,
  type Source,
  type SourceSpec,
  type Writer,
  waitsForSubject,
} from "../../generator/source.ts";
import { ContainerLog } from "./container-log.ts";
import { type Identity, pathsOf } from "./names.ts";
import { PART_BYTES, RuntimeWriter } from "./runtime-writer.ts";

/** The kubelet's defaults. */
const KUBELET = { maxFileBytes: 10 * 2 ** 20, maxFiles: 5, rotateCheckMs: 10_000 };
/** Above this rate a core cannot compress, so `.gz` files hold their text as it is. */
const COMPRESSES_UP_TO = 50_000;
/** The longest time between two parts of a line. */
const HOLD_MS = 200;
/** How long a rotation waits for a long line to cut through. */
const CUT_WAIT_MS = 1000;
/** From the kubelet's rename until the runtime has opened the new file. */
const REOPEN_MS = 50;
/** A time that is read as UTC is then further ahead than any sink allows. */
const LOCAL_OFFSET_HOURS = 9;
/** In a churn, by lane in turn: how long a container lives, and whether it then restarts or its pod goes. */
const LIFETIMES = [
  { ms: 1000, restarts: false },
  { ms: 3000, restarts: true },
  { ms: 4000, restarts: false },
  { ms: 1000, restarts: true },
];

export function open(spec: SourceSpec): Source {
  const freedInodes = new Set<number>();
  return {
    frame: asLine,
    probesEveryLane: true,
    sendsAtOnce: true,
    // JSON spells a byte with up to six, and a write may hold the rest of the event before.
    ...(spec.source.files?.logFormat === "docker" && { growth: 13 }),
    sender: (lane, codec, payload) => new ContainerSender(spec, lane, { codec, payload, freedInodes }),
  };
}

interface Shared {
  codec: Codec;
  payload: Payload;
  freedInodes: Set<number>;
}

/** One lane: a container that writes, and the kubelet that looks after its files. */
class ContainerSender implements Sender {
  readonly write: Writer;
  deleted = 0;
  readonly #spec: SourceSpec;
  readonly #writer: RuntimeWriter;
  readonly #hasLongLines: boolean;
  readonly #freedInodes: Set<number>;
  #identity: Identity;
  #current: ContainerLog | undefined;
  /** The files that a turnover has left behind. */
  readonly #finished: ContainerLog[] = [];
  #arrived = 0;
  #holdTimer: NodeJS.Timeout | undefined;
  #onCut: (() => void) | undefined;
  /** The kubelet does one thing at a time. Writes never wait for it. */
  #work: Promise<unknown> = Promise.resolve();

  constructor(spec: SourceSpec, lane: number, { codec, payload, freedInodes }: Shared) {
    this.#spec = spec;
    this.#writer = new RuntimeWriter(codec, payload, spec.source.files);
    this.write = this.#writer.write;
    this.#hasLongLines = codec.longestEventBytes > PART_BYTES;
    this.#freedInodes = freedInodes;
    const hasBackslash = lane === 0 && spec.source.files?.backslashName === true;
    this.#identity = {
      seed: payload.seed,
      lane,
      pod: 0,
      restarts: 0,
      hasBackslash,
      names: spec.source.files?.containers,
    };
  }

  async ready(): Promise<void> {
    if (this.#current) return;
    await awaitFolder(this.#spec.source.dir);
    if (this.#current) return;
    this.#current = new ContainerLog(pathsOf(this.#spec.source.dir, this.#identity));
    this.#checkLater();
  }

  async send(lines: Buffer, end: number): Promise<boolean> {
    this.#log.write(lines);
    this.#log.end = end;
    this.#writer.endWrite();
    clearTimeout(this.#holdTimer);
    if (this.#writer.isInsideLine) {
      this.#holdTimer = setTimeout(() => this.end(), HOLD_MS);
      this.#onCut?.();
    }
    return true;
  }

  frameLine(line: Buffer): Buffer {
    return this.#writer.frameLine(line);
  }

  /** The file stays open, as the runtime keeps it. */
  end(): void {
    if (this.#writer.isInsideLine) this.#log.write(this.#writer.takeHeld());
  }

  onArrived(frontier: number): void {
    this.#arrived = frontier;
  }

  get ownPath(): string {
    return dirname(this.#log.paths.podDir);
  }

  async act(action: FileAction): Promise<FileCounts> {
    if (action.how === "turnover") return this.#turnOver(action.files, action.forMs);
    if (action.how === "delete-finished")
      return { files: this.#finished.splice(0).map((old) => this.#remove(old, true)).length };
    if (action.how === "local-time") {
      this.#writer.offsetHours = LOCAL_OFFSET_HOURS;
      return { files: 1 };
    }
    if (action.how === "churn") return this.#churn(action.forMs, action.keepMs);
    return this.#inTurn(async () => {
      const { size } = this.#log.stats;
      const counts = { files: Number(size > 0), bytes: size };
      if (action.how === "rotate" || action.how === "rename")
        return { ...counts, cutLines: Number(await this.#rotate()) };
      if (action.how === "replace") this.#remove(this.#start(false, this.#log), true);
      else {
        if (action.how === "copy-truncate") this.#log.copy();
        this.#log.truncate();
      }
      return counts;
    });
  }

  get #log(): ContainerLog {
    return this.#current as ContainerLog;
  }

  #setting(name: keyof typeof KUBELET): number {
    return this.#spec.source.files?.[name] ?? KUBELET[name];
  }

  #inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const done = this.#work.then(work);
    this.#work = done;
    return done;
  }

  #checkLater(): void {
    const check = async () => {
      const isAwaited = waitsForSubject(this.#spec) && this.#arrived < this.#log.rotatedEnd;
      if (this.#log.stats.size >= this.#setting("maxFileBytes") && !isAwaited) await this.#rotate();
      this.#checkLater();
    };
    setTimeout(() => this.#inTurn(check), this.#setting("rotateCheckMs")).unref();
  }

  /** Returns whether it came between two parts of a line, which it does if it can. */
  async #rotate(): Promise<boolean> {
    const { rate = "max" } = this.#spec;
    const log = this.#log;
    await log.tidy(this.#setting("maxFiles"), rate !== "max" && rate <= COMPRESSES_UP_TO ? 1 : 0);
    this.deleted = Math.max(this.deleted, log.rotatedEnd);
    log.rename();
    // Docker rotates its own files, between two writes.
    if (this.#spec.source.files?.logFormat !== "docker") await sleep(REOPEN_MS);
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.#onCut?.(), this.#hasLongLines ? CUT_WAIT_MS : 0);
      this.#onCut = () => {
        clearTimeout(timer);
        this.#onCut = undefined;
        log.reopen();
        resolve(this.#writer.isInsideLine);
      };
    });
  }

  /** Starts the container again, or in a new pod. Returns the files that it leaves. */
  #start(restarts: boolean, inodeOf?: ContainerLog): ContainerLog {
    this.end();
    const [old, was] = [this.#log, this.#identity];
    this.#identity = restarts ? { ...was, restarts: was.restarts + 1 } : { ...was, pod: was.pod + 1, restarts: 0 };
    this.#current = new ContainerLog(pathsOf(this.#spec.source.dir, this.#identity), inodeOf);
    this.#current.end = old.end;
    return old;
  }

  #remove(old: ContainerLog, withPod: boolean): void {
    this.#freedInodes.add(old.stats.ino);
    old.remove();
    if (withPod) rmSync(old.paths.podDir, { recursive: true, force: true });
    this.deleted = Math.max(this.deleted, old.end);
  }

  async #turnOver(files: number, forMs: number): Promise<FileCounts> {
    for (let made = 0; made < files; made++) {
      this.#finished.push(await this.#inTurn(() => this.#start(false)));
      await sleep(forMs / files);
    }
    return { files };
  }

  /** A container that is started again has died in the middle of a line. */
  #endAndStart(restarts: boolean): ContainerLog {
    this.end();
    if (restarts) this.#log.write(this.#writer.frameUnended(UNENDED_LINE));
    return this.#start(restarts);
  }

  /** The files of a container that has ended stay for `keepMs`. */
  async #churn(forMs: number, keepMs: number): Promise<FileCounts> {
    const { ms, restarts } = LIFETIMES[this.#identity.lane % LIFETIMES.length] as (typeof LIFETIMES)[number];
    const counts: Counts = {};
    const endMs = nowMs() + forMs;
    // Lanes start apart, and each at least once.
    await sleep((this.#identity.lane * 137) % Math.min(1000, forMs + 1));
    do {
      const old = await this.#inTurn(() => this.#endAndStart(restarts));
      setTimeout(() => this.#inTurn(() => this.#remove(old, !restarts)), keepMs).unref();
      addCount(counts, restarts ? "restarts" : "newPods");
      addCount(counts, "reusedInodes", Number(this.#freedInodes.delete(this.#log.stats.ino)));
      await sleep(Math.min(ms, Math.max(0, endMs - nowMs())));
    } while (nowMs() < endMs);
    return { ...counts, files: 1 };
  }
}
