import fc from "fast-check";

/** WEIR_FUZZ_RUNS=100000 makes a long search of every fuzz test. Add `--testTimeout 0`. */
export const FUZZ_RUNS = Number(process.env.WEIR_FUZZ_RUNS || 1000);
if (!Number.isInteger(FUZZ_RUNS) || FUZZ_RUNS < 1) throw new Error("WEIR_FUZZ_RUNS must be a whole number above 0");

/** Checks a property on seeded values. */
export function forAll(arbitrary, check, numRuns = 100) {
  fc.assert(fc.property(arbitrary, check), { seed: 1, numRuns });
}

/** Checks a property on those of the seeded values that `holds` for. It fails if there is none. */
export function forAllWhere(arbitrary, holds, check, numRuns = 100) {
  const values = fc.sample(arbitrary, { seed: 1, numRuns }).filter(holds);
  if (values.length === 0) throw new Error(`the condition holds for none of ${numRuns} values`);
  for (const value of values) check(value);
}

export const upTo = (max) => fc.noBias(fc.nat({ max }));
export const range = (first, count) => Array.from({ length: count }, (_, i) => first + i);
