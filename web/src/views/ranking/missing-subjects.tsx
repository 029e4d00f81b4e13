import { formatParams, sentence } from "../../../../harness/results/format.ts";
import { workOf } from "../../../../harness/results/ranking.ts";
import type { IndexRow } from "../../../../harness/site/types.ts";
import type { Ranking } from "../../model/ranking.ts";
import { type Dataset, jobKey, type Scope, subjectsIn, whyUnsupported } from "../../model/scope.ts";
import type { Workload } from "../../model/workloads.ts";
import { Link } from "../../navigation.tsx";

interface Props {
  dataset: Dataset;
  scope: Scope;
  workload: Workload | undefined;
  ranking: Ranking;
}

function Reason({ dataset, scope, workload, subject }: Props & { subject: string }) {
  const { site, rows } = dataset;
  const samples = workload ? [workload.sample] : scope.allRows;
  const reasons = samples.map((sample) => whyUnsupported(site, subject, sample));
  const [unsupported] = reasons;
  if (unsupported && reasons.every(Boolean)) return <>Unsupported. {sentence(unsupported)}</>;
  const ofJob = rows.filter(
    (row) => row.subject === subject && samples.some((sample) => jobKey(sample) === jobKey(row)),
  );
  const workIn = (row: IndexRow) => jobKey(row) + formatParams(workOf(row));
  const elsewhere = ofJob.find((row) => samples.some((sample) => workIn(sample) === workIn(row)));
  if (!elsewhere) return ofJob[0] ? <>Run only with {formatParams(workOf(ofJob[0]))}.</> : <>Not run.</>;
  const { profile, runtime, rulesVersion } = elsewhere;
  const rules = rulesVersion === scope.conditions.rulesVersion ? undefined : `${rulesVersion}`;
  return (
    <>
      Not comparable: run with the{" "}
      <Link to={{ profile, runtime, rules }}>
        {profile} profile and the {runtime} runtime{rules && `, and judged by rules ${rules}`}
      </Link>
      .
    </>
  );
}

/** The subjects that have results on this hardware, but none in this ranking. */
export function MissingSubjects(props: Props) {
  const absent = subjectsIn(props.dataset.rows).filter(
    (name) => !props.ranking.lines.some(({ row }) => row.subject === name),
  );
  if (absent.length === 0) return null;
  return (
    <section class="card">
      <h2>Not in this ranking</h2>
      <dl class="facts">
        {absent.map((subject) => (
          <div key={subject}>
            <dt>{subject}</dt>
            <dd>
              <Reason {...props} subject={subject} />
            </dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
