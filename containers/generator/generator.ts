import { setImmediate as yieldTurn } from "node:timers/promises";
import { nowMs } from "../common/clock.ts";
import { addCounts } from "../common/counts.ts";
import { ownUsage } from "../common/usage.ts";
import type { Feedback } from "../events/ledger.ts";
import type { LineForm } from "../events/line-forms.ts";
import { makePayload, type Payload } from "../events/payload.ts";
import { Codec } from "../events/wasm/codec.ts";
import { Alarms } from "./alarms.ts";
import { BacklogBound } from "./backlog.ts";
import type { FileAction, FileCounts, GeneratorSpec, GeneratorUsage, Sent } from "./control.ts";
import { Lane } from "./lane.ts";
import { Pause } from "./pause.ts";
import { sendProbes } from "./probes.ts";
import { RatePlan } from "./rate-plan.ts";
import type { Source } from "./source.ts";
import { Stopwatch } from "./stopwatch.ts";

type Load = Pick<GeneratorSpec, "payload" | "rate" | "tickMs" | "backlog"> & { lanes: number };

/** One input's source, and those of its lanes that this generator has. */
export interface Feed {
  source: Source;
  lineForm?: LineForm | undefined;
  firstLane: number;
  laneIds: number[];
  /** In place of the events as a subject is sent them. */
  payload?: Payload;
}

/** Enough for both streams of a container. The first that arrives may end the probing, so they leave together. */
const FIRST_TRAILING_PROBES = 8;

/** Sends a trial's probes, and the load of some of its lanes. */
export class Generator {
  readonly #spec: Load;
  readonly #lanes: Lane[] = [];
  readonly #bound: BacklogBound | undefined;
  readonly #blocked = new Stopwatch();
  readonly #held = new Stopwatch();
  readonly #alarms: Alarms;
  readonly #pause = new Pause();
  readonly #probing: Lane[] = [];
  readonly #firstLanes: Lane[] = [];
  readonly #fileLanes: Lane[] = [];
  readonly #reloaded: Payload["reloaded"];
  #awaitingFeedback: (() => void)[] = [];
  #epochMs = 0;
  #untilMs = 0;
  /** One for each lane, at a fixed rate. */
  readonly #plans = new Map<Lane, RatePlan>();
  #isProbing = true;
  #isSinkBusy = false;
  readonly #connected = new Set<Lane>();
  #isProbingInPause = false;

  constructor(spec: Load, feeds: Feed[]) {
    this.#spec = spec;
    this.#alarms = new Alarms(spec.tickMs);
    for (const feed of feeds) {
      const { source, firstLane, laneIds, payload = makePayload(spec.payload, source.isJson ? 1 : 0) } = feed;
      const codec = new Codec(payload, source.frame);
      const buffer = source.sendsAtOnce ? Lane.allocate(source, codec) : undefined;
      const lanes = laneIds.map((id) => new Lane(id, source, codec, payload, buffer));
      for (const lane of lanes) lane.sendPlan = (feed.lineForm && payload.byLineForm?.[feed.lineForm]) ?? payload;
      this.#lanes.push(...lanes);
      this.#firstLanes.push(...lanes.filter(({ id }) => id === firstLane));
      if (source.probesEveryLane) this.#fileLanes.push(...lanes);
      this.#probing.push(...lanes.filter(({ id }) => id === firstLane || source.probesEveryLane));
      this.#reloaded = payload.reloaded;
    }
    this.#bound = spec.backlog === "off" ? undefined : new BacklogBound(spec.backlog, this.#lanes.length / spec.lanes);
  }

  async createFiles(): Promise<void> {
    await Promise.all(this.#fileLanes.map(({ sender }) => sender.ready()));
  }

  async sendLines(lines: string[]): Promise<void> {
    await Promise.all(this.#firstLanes.map((lane) => lane.sendLines(lines)));
  }

  probe(): Promise<unknown> {
    return this.#sendProbes(this.#probing, () => this.#isProbing);
  }

  endProbes(): void {
    this.#isProbing = false;
  }

  stop(): void {
    this.#pause.begin();
  }

  /** Resolves once pending writes have finished and the connections are closed. */
  async pause(): Promise<void> {
    this.#pause.begin();
    this.#isProbingInPause = false;
    await Promise.all(this.#lanes.map(({ idle, sender }) => idle.then(() => sender.end())));
  }

  /** While paused: sends probes until the next `pause`. Later events must reflect the reloaded config. */
  probeReload(): Promise<unknown> {
    for (const lane of this.#lanes) lane.sendPlan = this.#reloaded ?? lane.sendPlan;
    this.#isProbingInPause = true;
    return this.#sendProbes(this.#probing, () => this.#isProbingInPause);
  }

  probeEveryLane(): Promise<unknown> {
    this.#isProbingInPause = true;
    return this.#sendProbes(this.#lanes, () => this.#isProbingInPause, FIRST_TRAILING_PROBES);
  }

  /** Resolves once every lane has its connection again. */
  async resume(): Promise<void> {
    this.#isProbingInPause = false;
    await Promise.all(this.#lanes.map(({ sender }) => sender.ready()));
    this.#pause.end();
  }

  async load(epochMs: number, untilMs: number): Promise<void> {
    // With nothing sent, the run would blame the subject for taking nothing.
    if (this.#spec.rate === "max" && nowMs() >= untilMs) {
      throw new Error("it was held up until the window had ended. Use a quieter host, or a longer --duration.");
    }
    this.#epochMs = epochMs;
    this.endAt(untilMs);
    await Promise.all(
      this.#lanes.map((lane) => (this.#spec.rate === "max" ? this.#sendFlatOut(lane) : this.#sendToPlan(lane))),
    );
  }

  endAt(untilMs: number): void {
    const { rate, lanes } = this.#spec;
    this.#untilMs = untilMs;
    if (rate === "max") return;
    const spanMs = untilMs - this.#planEpochMs;
    for (const lane of this.#lanes) this.#plans.set(lane, new RatePlan(rate, lane.id, lanes, spanMs));
  }

  async actOnFiles(action: FileAction): Promise<FileCounts> {
    return addCounts({}, ...(await Promise.all(this.#lanes.map(({ sender }) => sender.act?.(action)))));
  }

  splitLines(gapMs: number): Promise<unknown> {
    return Promise.all(this.#lanes.map((lane) => lane.splitNextLine(gapMs)));
  }

  get ownPaths(): string[] {
    return this.#lanes.flatMap(({ sender }) => sender.ownPath ?? []);
  }

  feedback({ frontiers, idleMs }: Feedback): void {
    for (const { id, sender } of this.#lanes) sender.onArrived?.(frontiers[id] ?? 0);
    this.#isSinkBusy = idleMs === 0;
    const arrived = this.#lanes.reduce((sum, lane) => sum + Math.min(lane.written, frontiers[lane.id] ?? 0), 0);
    this.#bound?.update(nowMs(), this.#written, arrived, idleMs, nowMs() < this.#untilMs);
    const waiting = this.#awaitingFeedback;
    this.#awaitingFeedback = [];
    for (const wake of waiting) wake();
  }

  sent(): Sent {
    const elapsedMs = nowMs() - this.#planEpochMs;
    return {
      lanes: this.#lanes.map(({ confirmed, written, sender: { deleted, committed } }) => ({
        confirmed,
        written,
        deleted,
        committed,
      })),
      excluded: this.#lanes.reduce((sum, lane) => sum + lane.linesConfirmed - lane.confirmed, 0),
      wholeMix: this.#lanes.some((lane) => lane.hasSentWholeMix),
      connected: this.#probing.every((lane) => this.#connected.has(lane)),
      probes: this.#lanes.reduce((sum, lane) => sum + lane.probes, 0),
      unsent: this.#lanes.reduce(
        (sum, lane) =>
          sum + Math.max(lane.linesWritten, this.#plans.get(lane)?.due(elapsedMs) ?? 0) - lane.linesConfirmed,
        0,
      ),
      refusals: addCounts({}, ...this.#lanes.map(({ sender }) => sender.refusals)),
    };
  }

  usage(): GeneratorUsage {
    return {
      ...ownUsage(),
      blockedSeconds: this.#blocked.seconds / this.#spec.lanes,
      heldSeconds: this.#held.seconds / this.#spec.lanes,
      starvedSeconds: (((this.#bound?.starvedMs ?? 0) / 1000) * this.#lanes.length) / this.#spec.lanes,
      eventsSent: this.#lanes.reduce((sum, lane) => sum + lane.confirmed, 0),
      behindSeconds: this.#behindMs() / 1000,
    };
  }

  get #written(): number {
    return this.#lanes.reduce((sum, lane) => sum + lane.written, 0);
  }

  get #planEpochMs(): number {
    return this.#epochMs + this.#pause.totalMs;
  }

  #sendProbes(lanes: Lane[], shouldContinue: () => boolean, first = 1): Promise<unknown> {
    return Promise.all(
      lanes.map(async (lane) => {
        await lane.sender.ready();
        this.#connected.add(lane);
        await sendProbes(
          lane,
          {
            eventBytes: this.#spec.payload.eventBytes,
            lanes: lanes.length,
            isQueued: this.#fileLanes.length > 0,
            first,
          },
          shouldContinue,
          () => this.#isSinkBusy,
        );
      }),
    );
  }

  async #clearToSend(lane: Lane): Promise<void> {
    do {
      await this.#pause.over;
      await this.#blocked.time(lane.sender.ready());
      // A pause cannot close a connection that is still being made.
      if (this.#pause.over) lane.sender.end();
    } while (this.#pause.over);
  }

  #behindMs(): number {
    const elapsedMs = nowMs() - this.#planEpochMs;
    const lateMs = ([lane, plan]: [Lane, RatePlan]) => (plan.due(elapsedMs) - lane.linesConfirmed - 1) * plan.stepMs;
    return Math.max(0, ...Array.from(this.#plans, lateMs));
  }

  async #sendFlatOut(lane: Lane): Promise<void> {
    while (nowMs() < this.#untilMs) {
      await this.#clearToSend(lane);
      const credit = this.#bound?.credit(this.#written) ?? Number.POSITIVE_INFINITY;
      if (credit === 0) {
        await this.#held.time(new Promise<void>((wake) => this.#awaitingFeedback.push(wake)));
        continue;
      }
      await this.#blocked.time(lane.send(credit, Math.max(0, nowMs() - this.#epochMs), 0));
      // A write that the kernel takes at once never returns to the event loop, where control messages wait.
      await yieldTurn();
    }
    await this.#finish(lane);
  }

  /** Sends every planned event, even after the load's end, so that a late stall cannot hide its events' latency. */
  async #sendToPlan(lane: Lane): Promise<void> {
    const plan = () => this.#plans.get(lane) as RatePlan;
    while (lane.linesWritten < plan().total) {
      await this.#clearToSend(lane);
      const due = plan().due(nowMs() - this.#planEpochMs) - lane.linesWritten;
      const timeMs = plan().timeMs(lane.linesWritten) + this.#pause.totalMs;
      if (due > 0) await this.#blocked.time(lane.send(due, timeMs, plan().stepMs));
      const nextMs = this.#planEpochMs + plan().timeMs(lane.linesWritten);
      // Sleeping only after all due events are sent keeps writes a tick apart at high rates.
      if (lane.linesWritten < plan().total) await (nextMs > nowMs() - 1 ? this.#alarms.at(nextMs) : yieldTurn());
    }
    await this.#finish(lane);
  }

  async #finish(lane: Lane): Promise<void> {
    while (lane.needsLastRecord) await lane.send(1, nowMs() - this.#epochMs, 0);
    lane.sender.end();
  }
}
