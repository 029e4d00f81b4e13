import { useEffect, useRef } from "preact/hooks";
import { describeCaveats } from "../../../../harness/results/caveats.ts";
import { formatCount, formatParams } from "../../../../harness/results/format.ts";
import { describeHarm } from "../../../../harness/results/harm.ts";
import { measure } from "../../../../harness/results/measure.ts";
import { DEFAULT_METRIC, METRIC_NAMES, METRICS } from "../../../../harness/results/metrics.ts";
import { isEligible, subjectLabelOf } from "../../../../harness/results/ranking.ts";
import { type IndexRow, type RowDetail, rowFile } from "../../../../harness/site/types.ts";
import { describeRuns, isAsShipped, outcomeOf } from "../../model/matrix.ts";
import { whyNoValue } from "../../model/ranking.ts";
import { catalogJob, type Dataset } from "../../model/scope.ts";
import { Link } from "../../navigation.tsx";
import { CaseName } from "../../parts/case-name.tsx";
import { Code } from "../../parts/code.tsx";
import { LabelKey, labelsOf } from "../../parts/labels.tsx";
import { Mark } from "../../parts/mark.tsx";
import { Name } from "../../parts/name.tsx";
import { Pending } from "../../parts/notice.tsx";
import { useJson } from "../../use-json.ts";
import { Delivery } from "./delivery.tsx";
import { Ledger, Limits } from "./ledger.tsx";
import { OverTime } from "./over-time.tsx";
import { Provenance } from "./provenance.tsx";
import { Runs } from "./runs.tsx";

const LIMITS: Record<NonNullable<IndexRow["limitedBy"]>, string> = {
  subject: "The subject itself was the limit.",
  "service-time": "It came near the ceiling that its parallel, its batch size and the service time allow.",
  rate: "It kept up with the case's fixed rate.",
  harness: "The harness was the limit, so the subject may be faster.",
};

function Figures({ dataset, summary }: { dataset: Dataset; summary: IndexRow }) {
  return (
    <dl class="stats">
      {METRIC_NAMES.map((metric) => {
        const range = measure(summary, { metric, tier: dataset.machine.tier });
        const { words, unit, format } = METRICS[metric];
        if (!range) return null;
        return (
          <div key={metric} class="card">
            <dt>{words.title}</dt>
            <dd>
              <strong>{format(range.median)}</strong> {unit}
              <small>
                {summary.runCount > 1
                  ? `${format(range.min)}–${format(range.max)} over ${summary.runCount} runs`
                  : "one run"}
              </small>
            </dd>
          </div>
        );
      })}
    </dl>
  );
}

function Verdict({ detail: { row, knownCause }, summary }: { detail: RowDetail; summary: IndexRow }) {
  const { sustainedRate, unsustainedRate } = row.rateSearch ?? {};
  const above = unsustainedRate ? `, but not ${formatCount(unsustainedRate)}` : "";
  const sentences = [
    ...row.reasons,
    knownCause && `Known cause: ${knownCause}`,
    row.verdict === "pass" && row.caseType === "performance" && row.limitedBy && LIMITS[row.limitedBy],
    row.verdict === "pass" && !isEligible(summary) && whyNoValue(summary, DEFAULT_METRIC),
    sustainedRate && `It sustains ${formatCount(sustainedRate)} events/s${above}.`,
    ...row.warnings.map(({ message }) => `Warning: ${message}`),
  ].filter(Boolean);
  const caveats = describeCaveats(summary.caveats);
  return (
    <section class={`card verdict verdict-${row.verdict}`}>
      <h2>
        <Mark outcome={outcomeOf(summary)} />{" "}
        {{ pass: "Passed", fail: `Failed: ${describeHarm(summary.harm)}`, error: "No verdict" }[row.verdict]}
        {` (${[caveats, describeRuns(summary), isAsShipped(summary) && "as shipped"].filter(Boolean).join("; ")})`}
      </h2>
      {sentences.map((text) => {
        const [first, ...quoted] = String(text).split("\n");
        return (
          <div key={text}>
            <p>{first}</p>
            {quoted.length > 0 && <pre class="quoted">{quoted.join("\n")}</pre>}
          </div>
        );
      })}
      <LabelKey names={labelsOf([summary]).filter((name) => name !== "noisy")} />
    </section>
  );
}

interface Props {
  dataset: Dataset;
  hardwareKey: string;
  summary: IndexRow;
  /** The title of the view that it was opened from. */
  from: string;
}

export function RowPage({ dataset, hardwareKey, summary, from }: Props) {
  const { data: detail, error } = useJson<RowDetail>(rowFile(hardwareKey, summary.id));
  const heading = useRef<HTMLHeadingElement>(null);
  // The link that had the focus is gone.
  useEffect(() => heading.current?.focus({ preventScroll: true }), [summary.id]);
  return (
    <>
      <div class="headline">
        <Link to={{ row: undefined }}>← Back to {from.toLowerCase()}</Link>
        <h1 ref={heading} tabIndex={-1}>
          <mark>{subjectLabelOf(summary)}</mark> {summary.version}: <Name text={summary.title} />
        </h1>
        <p>{catalogJob(dataset.site, summary)?.description}</p>
        <p class="mono">
          <CaseName row={summary} /> {formatParams(summary.params)}
        </p>
      </div>
      {detail ? (
        <>
          <Verdict detail={detail} summary={summary} />
          <Delivery row={detail.row} />
          <Figures dataset={dataset} summary={summary} />
          <OverTime row={detail.row} />
          <div class="cards">
            <Ledger row={detail.row} />
            <Limits row={detail.row} />
          </div>
          <Runs row={detail.row} />
          <section class="card">
            <h2>Reproduce it</h2>
            <p class="muted">
              In a checkout of these results, on the same hardware
              {/ (PROGRAM|TEMPLATE|URL)\b/.test(detail.command) && ", with your own for each word in capitals"}:
            </p>
            <Code label="The command that reproduces this row" text={detail.command} />
          </section>
          <div class="cards">
            <section class="card">
              <h2>Config</h2>
              <p class="muted">As rendered, with placeholders for paths, hosts and ports.</p>
              <Code label="The subject's config" text={detail.row.provenance.config} />
            </section>
            <Provenance machine={dataset.machine} row={detail.row} />
          </div>
        </>
      ) : (
        <Pending error={error} />
      )}
    </>
  );
}
