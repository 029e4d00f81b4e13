import { plural } from "../../../../harness/results/format.ts";
import { METRICS } from "../../../../harness/results/metrics.ts";
import { MIN_RANKED_RUNS, workloadKey } from "../../../../harness/results/ranking.ts";
import { cappedLead, comparableLines, leadersOf, type Ranking } from "../../model/ranking.ts";
import { catalogJob, type Dataset, type Scope } from "../../model/scope.ts";
import { listOf } from "../../model/wording.ts";
import { type Workload, workloadsIn } from "../../model/workloads.ts";
import { CaseName } from "../../parts/case-name.tsx";
import { ConditionLabels } from "../../parts/labels.tsx";

interface Props {
  dataset: Dataset;
  scope: Scope;
  workload: Workload | undefined;
  ranking: Ranking;
}

/** What follows the leaders' names. It claims only what the ranks support. */
function claimOf(ranking: Ranking): string {
  const { claim, noun } = METRICS[ranking.metric].words;
  const [first, ...tied] = leadersOf(ranking);
  if (!first || comparableLines(ranking).length === 1) return `is the only contender on ${noun}`;
  const found = tied.length > 0 ? `tie on ${noun}` : cappedLead(ranking);
  return first.rank === null ? `${found ?? `leads on ${noun}`}, unranked,` : (found ?? claim);
}

function Claim({ ranking, scope, workload }: Props) {
  const leaders = leadersOf(ranking).map(({ name }) => name);
  const scored = (ranking.parts ?? []).filter(({ leftOut }) => leftOut === null);
  const titles = scored.map(
    ({ sample }) => workloadsIn(scope.allRows).find(({ key }) => key === workloadKey(sample))?.title ?? sample.title,
  );
  const isNarrow = scored.length === 1 || (scored.length > 0 && scored.length < (ranking.parts?.length ?? 0));
  const job = workload
    ? `in ${workload.title}`
    : isNarrow
      ? `in ${listOf(titles)}`
      : `in the ${scope.family.title} cases`;
  if (ranking.lines.length === 0) return <>No selected subject has results {job}</>;
  if (leaders.length === 0) return <>{`No subject ranks on ${METRICS[ranking.metric].words.noun} ${job}`}</>;
  return (
    <>
      <mark>{listOf(leaders)}</mark> {claimOf(ranking)} {job}
    </>
  );
}

function basisOf({ dataset, workload, ranking: { parts = [], lines } }: Props): string | null | undefined {
  if (workload) return catalogJob(dataset.site, workload.sample)?.description;
  const common = parts.filter(({ leftOut }) => leftOut === null).length;
  if (parts.length === 0) return null;
  if (lines.every(({ value }) => !value))
    return "No case gives this figure for all the selected subjects. Select fewer, or choose one case.";
  const which = common === parts.length ? plural(common, "case") : `${common} of ${parts.length} cases`;
  return `Geometric mean of ratios to the best, over the ${which} that the selected subjects have in common.`;
}

export function Headline(props: Props) {
  const { dataset, scope, ranking, workload } = props;
  const { unpriced, caveat } = METRICS[ranking.metric].words;
  const lacksPrice = unpriced && !dataset.machine.tier;
  const tooFew = ranking.lines.some(({ value, rows }) => value && rows.some((row) => row.runCount < MIN_RANKED_RUNS));
  const sentences = [
    ...(lacksPrice ? [unpriced.sentence] : [basisOf(props), caveat]),
    tooFew && `Under ${MIN_RANKED_RUNS} runs there is an order, but no rank.`,
  ];
  return (
    <div class="headline">
      <h1>
        <Claim {...props} />
      </h1>
      <p>
        {sentences.filter(Boolean).join(" ")} {workload && <CaseName row={workload.sample} />}{" "}
        <ConditionLabels {...scope.conditions} />
      </p>
    </div>
  );
}
