import { compiled, incbet } from "cephes";
import { mean, sampleVariance } from "simple-statistics";

// As an ES module, cephes compiles its WebAssembly in the background.
await compiled;

/** Student's distribution (Abramowitz and Stegun 26.7.1). Cephes's own `stdtr` takes only whole degrees of freedom. */
function studentCdf(t: number, degreesOfFreedom: number): number {
  const tail = incbet(degreesOfFreedom / 2, 0.5, degreesOfFreedom / (degreesOfFreedom + t ** 2)) / 2;
  return t < 0 ? tail : 1 - tail;
}

/** The one-sided p that the true difference is below 0. With no variance, the difference alone decides. */
function pOfLower(difference: number, variance: number, degreesOfFreedom: number): number {
  if (variance === 0) return difference === 0 ? 0.5 : Number(difference > 0);
  return studentCdf(difference / Math.sqrt(variance), degreesOfFreedom);
}

/**
 * The one-sided p of Welch's t test (Welch 1947) that `after` has a lower mean than `before`. Each needs two values.
 */
export function welchLower(before: number[], after: number[]): number {
  const a = sampleVariance(before) / before.length;
  const b = sampleVariance(after) / after.length;
  const degreesOfFreedom = (a + b) ** 2 / (a ** 2 / (before.length - 1) + b ** 2 / (after.length - 1));
  return pOfLower(mean(after) - mean(before), a + b, degreesOfFreedom);
}

/** The one-sided p of the paired t test that the mean of these differences is below 0. It needs two. */
export function pairedLower(differences: number[]): number {
  return pOfLower(mean(differences), sampleVariance(differences) / differences.length, differences.length - 1);
}

/** Welch's test when `before` is a single value: Student's prediction interval, using the variance of `after`. */
export function predictionLower(before: number, after: number[]): number {
  return pOfLower(mean(after) - before, sampleVariance(after) * (1 + 1 / after.length), after.length - 1);
}

/** Holm's step-down adjustment (Holm 1979), in the order given. Nulls are skipped. */
export function holm(ps: (number | null)[]): (number | null)[] {
  const tests = ps.flatMap((p, index) => (p === null ? [] : { p, index })).sort((a, b) => a.p - b.p);
  const adjusted = [...ps];
  let highest = 0;
  for (const [rank, { p, index }] of tests.entries()) {
    highest = Math.max(highest, Math.min(1, p * (tests.length - rank)));
    adjusted[index] = highest;
  }
  return adjusted;
}
