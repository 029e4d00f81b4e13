import { median } from "simple-statistics";
import { SOURCES, type SourceKind, sourceTraits } from "../../containers/protocols/registry.ts";
import { type CalibrateOptions, measureStep } from "./calibrate.ts";
import type { Written } from "./process-pair.ts";

export const MEASURED_SOURCES = SOURCES.filter((source) => sourceTraits(source).calibration);

export interface SourceCalibration extends Written {
  source: SourceKind;
}

/** How fast the generator writes each source, on one CPU and with nothing reading. Returns medians. */
export async function calibrateSources(sources: SourceKind[], options: CalibrateOptions): Promise<SourceCalibration[]> {
  const calibrations = [];
  for (const source of sources) {
    const rounds: Written[] = [];
    for (let round = 1; round <= options.repeats; round++) {
      rounds.push(await measureStep(options, source, round, (pair) => pair.measureSource(source)));
    }
    const middle = (name: keyof Written) => Math.round(median(rounds.map((each) => each[name])));
    calibrations.push({
      source,
      lanes: middle("lanes"),
      eventsPerSecond: middle("eventsPerSecond"),
      memoryWarmBytes: middle("memoryWarmBytes"),
      memoryPeakBytes: middle("memoryPeakBytes"),
    });
  }
  return calibrations;
}
