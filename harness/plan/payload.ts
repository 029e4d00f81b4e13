import type { PayloadSpec, Shape } from "../../containers/events/payload.ts";
import { hasTraces } from "../../containers/events/sample-forms.ts";
import { FEW_FORMS, LANES_WITH_MANY_FORMS } from "../../containers/events/sizes.ts";
import { sinkTraits, sourceTraits } from "../../containers/protocols/registry.ts";
import { transformTraits } from "../../containers/transforms/registry.ts";
import { UsageError } from "../errors.ts";
import { STEPS } from "../steps/index.ts";
import { sourcesOf } from "./pipeline.ts";
import { limitsOf } from "./settings.ts";
import type { Trial } from "./trial.ts";

const OVERSIZE_MARGIN_BYTES = 4096;
/** The default age of an event's timestamp, so that its arrival time cannot be mistaken for it. */
const USUAL_OFFSET_MS = -600_000;

/** A transform, or a source that frames its events, gives them a form of its own. */
function sampleStyleOf({ pipeline, sample, criPrefix }: Trial): PayloadSpec["sampleStyle"] {
  const sources = sourcesOf(pipeline);
  const keepsLineStart = pipeline.inputs.some((input) => input.keepsLineStart);
  if (!sample || pipeline.transform || !(keepsLineStart || sources.every(({ sendsLines }) => sendsLines)))
    return undefined;
  return {
    markerLast: keepsLineStart || hasTraces(sample),
    prefix: sources.some(({ lanesAreContainers }) => lanesAreContainers) ? undefined : criPrefix,
    ...(keepsLineStart && { probesEveryLine: true }),
  };
}

/** The events of a trial that starts at `nowMs` on the wall clock. */
export function payloadOf(trial: Trial, nowMs: number): PayloadSpec {
  const { case: testCase, job, load, seed, sample } = trial;
  const { transform } = trial.pipeline;
  const { readsTime, forbiddenInSample } = transformTraits(transform);
  // A case with a mix of its own has one input and one output.
  const { timeWindow } = sinkTraits(job.sink);
  const limits = limitsOf(job.sink, trial.params);
  const { mostEventBytes = load.eventBytes } = sourceTraits(job.source);
  if (load.eventBytes > mostEventBytes)
    throw new UsageError(`${testCase.name}: the source ${job.source} takes events of up to ${mostEventBytes} bytes.`);
  const limitBytes = limits?.eventBytes ?? Number.POSITIVE_INFINITY;
  // Whole seconds, which every shipper's clock type can hold.
  const startMs = Math.floor(nowMs / 1000) * 1000;
  const mix = (testCase.events ?? [{ count: 1 }]).map(({ bytes, time = USUAL_OFFSET_MS, ...shape }): Shape => {
    const size = bytes === "oversize" ? limitBytes + OVERSIZE_MARGIN_BYTES : (bytes ?? load.eventBytes);
    if (bytes === "oversize" ? !limits : size > limitBytes) {
      const why = limits ? `takes events of up to ${limitBytes} bytes, not ${size}` : "has no limit to be oversize for";
      throw new UsageError(`${testCase.name}: the sink ${job.sink} ${why}.`);
    }
    if (shape.invalidUtf8 && !sourceTraits(job.source).sendsLines) {
      throw new UsageError(`${testCase.name}: the source ${job.source} cannot carry invalid UTF-8. Use tcp or file.`);
    }
    const untimely = timeWindow !== undefined && (time < -timeWindow.pastMs || time > timeWindow.futureMs);
    return {
      ...shape,
      bytes: size,
      oversize: bytes === "oversize",
      undeliverable: shape.blank || shape.invalidUtf8 || bytes === "oversize" || untimely,
      timeMs: readsTime ? startMs + time : undefined,
    };
  });
  if (mix.every(({ undeliverable }) => undeliverable)) {
    throw new UsageError(
      `${testCase.name}: all of its events are undeliverable to the sink, so there is nothing to verify.`,
    );
  }
  if (mix.length >= FEW_FORMS && load.lanes > LANES_WITH_MANY_FORMS) {
    throw new UsageError(
      `${testCase.name}: ${mix.length} kinds of event allow up to ${LANES_WITH_MANY_FORMS} lanes, not ${load.lanes}.`,
    );
  }
  if (sample?.length === 0)
    throw new UsageError(`${testCase.name}: this row was made with --sample. Give the same file.`);
  if (forbiddenInSample && sample?.some((line) => new RegExp(forbiddenInSample).test(line))) {
    throw new UsageError(`${testCase.name}: the sample has a line that matches ${forbiddenInSample}. Take it out.`);
  }
  const forms = [...new Set(trial.pipeline.inputs.flatMap(({ lineForm }) => lineForm ?? []))];
  const strays = [...new Set(testCase.timeline?.flatMap((step) => STEPS[step.do].strays ?? []))];
  return {
    seed,
    ...(strays.length > 0 && { strays }),
    eventBytes: load.eventBytes,
    mix,
    transform,
    sample,
    sampleStyle: sampleStyleOf(trial),
    ...(forms.length > 0 && { lines: { forms, nowMs: startMs } }),
    timeMs: startMs + USUAL_OFFSET_MS,
    reloads: job.features.includes("reload"),
  };
}
