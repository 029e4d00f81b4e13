import type { Outcome } from "../model/matrix.ts";

const GLYPHS: Record<Outcome, string> = {
  pass: "✓",
  flawed: "≈",
  fail: "✕",
  error: "!",
  unsupported: "–",
  "not run": "",
};

export const OUTCOMES = Object.keys(GLYPHS) as Outcome[];

/** Each outcome has a shape of its own, so colour is never all that tells two apart. It needs words beside it. */
export function Mark({ outcome }: { outcome: Outcome }) {
  return (
    <span class={`mark mark-${outcome.replace(" ", "-")}`} aria-hidden="true">
      {GLYPHS[outcome]}
    </span>
  );
}
