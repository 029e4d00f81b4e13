import type { Case } from "../catalog/case-schema.ts";
import { deliveryChart } from "../results/delivery-chart.ts";
import { type Html, html } from "../results/html.ts";
import type { Run } from "../results/schema.ts";
import type { CheckAnswer, CheckFailure } from "./answer.ts";
import { detailsOf, titleOf } from "./failure-text.ts";

type Hide = (text: string) => string;
type Summary = Pick<CheckAnswer, "subject" | "subjectVersion" | "source" | "sink" | "seed" | "failures">;

const STYLE = html`
:root { color-scheme: light dark; }
body { max-width: 60rem; margin: 0 auto; padding: 1rem; font: 0.9375rem / 1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.2; }
h2 { font-size: 1.1rem; }
section { margin-top: 1.5rem; border-top: 1px solid #8886; }
section > p, pre { white-space: pre-wrap; }
figure { margin: 1rem 0; }
pre { padding: 0.6rem; border-radius: 0.4rem; background: #8882; }
`;

function chartOf(run: Run, hide: Hide): Html | null {
  const timeline = run.timeline.map((step) => ({
    ...step,
    evidence: hide(step.evidence),
    ...(step.failure && { failure: hide(step.failure) }),
  }));
  return deliveryChart({ ...run, timeline });
}

/** A run that is no failure is a replay, which passed or could not be carried out. */
function section(run: Run, failure: CheckFailure | undefined, hide: Hide): Html {
  const title = failure ? titleOf(failure) : run.verdict === "pass" ? "Passed" : "No verdict";
  return html`<section>
<h2>${hide(title)}</h2>
${(failure ? detailsOf(failure) : run.reasons).map((line) => html`<p>${hide(line)}</p>`)}
${chartOf(run, hide)}
${failure ? html`<p>Replay it:</p><pre>${hide(failure.replay)}</pre>` : null}
</section>`;
}

/** `runs` are those of the failures, in their order, or the one run of `replay`. Null if none has a chart. */
export function pageOf(summary: Summary, runs: Run[], replay: Case | undefined, hide: Hide): string | null {
  if (!runs.some(({ deliveryCurve }) => deliveryCurve)) return null;
  const { subject, subjectVersion, source, sink, seed, failures } = summary;
  const shipper = `${subject} ${subjectVersion ?? ""}`.trim();
  const title = hide(replay ? `${shipper}: ${replay.title || replay.name}` : `How ${shipper} fails`);
  return pageWith(
    title,
    html`<p>Written by <code>harness check</code>: from ${source} to ${sink}, with seed ${seed}.</p>
${runs.map((run, index) => section(run, failures[index], hide))}`,
  );
}

/** A page that needs no other file and no script. */
export function pageWith(title: string, body: Html): string {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${title}</h1>
${body}
</main>
</body>
</html>
`.markup;
}
