import { RULES_VERSION } from "../../../harness/results/rules.ts";
import type { Flag, IndexRow } from "../../../harness/site/types.ts";
import type { Conditions } from "../model/scope.ts";

const LABELS: Record<Flag | "baseline" | "quick" | "custom", { text: string; meaning: string }> = {
  baseline: { text: "baseline", meaning: "Shown for comparison, never ranked." },
  vendor: { text: "vendor-submitted", meaning: "Run and submitted by the subject's own vendor." },
  harness: { text: "harness-limited", meaning: "The harness was the limit, so the rate is a lower bound." },
  stale: { text: "stale", meaning: "The case has changed since this was measured." },
  quick: { text: "quick", meaning: "The quick profile: windows of a few seconds, for a first look." },
  custom: { text: "custom", meaning: "A warm-up or window of the runner's own: compared, never ranked." },
  local: { text: "local build", meaning: "A program or image of the submitter's own, not the pinned one." },
  unverified: { text: "nothing verified", meaning: "The case has no output, so events were only counted as read." },
  noisy: { text: "noisy", meaning: "A warning casts doubt on the figures. The row's page has it." },
};

export type LabelName = keyof typeof LABELS;

/** The labels that apply to at least one of the rows. */
export function labelsOf(rows: IndexRow[]): LabelName[] {
  const earned = new Set(rows.flatMap((row) => [...row.flags, row.profile, row.baseline && "baseline"]));
  return (Object.keys(LABELS) as LabelName[]).filter((name) => earned.has(name));
}

export function Label({ name }: { name: LabelName }) {
  return (
    <span class={`label label-${name}`} title={LABELS[name].meaning}>
      {LABELS[name].text}
    </span>
  );
}

export function ConditionLabels({ profile, runtime, rulesVersion }: Conditions) {
  return (
    <span class="conditions">
      <span class={`label label-${profile}`}>{profile} profile</span>
      <span class="label">{runtime} runtime</span>
      {rulesVersion !== RULES_VERSION && <span class="label label-stale">judged by rules {rulesVersion}</span>}
    </span>
  );
}

/** What the labels mean, for those who cannot hover. */
export function LabelKey({ names }: { names: LabelName[] }) {
  if (names.length === 0) return null;
  return (
    <ul class="label-key" aria-label="Labels">
      {names.map((name) => (
        <li key={name}>
          <Label name={name} /> {LABELS[name].meaning}
        </li>
      ))}
    </ul>
  );
}
