import { type IndexRow, indexFile, type Site, type SiteHardware } from "../../../harness/site/types.ts";
import { pathsIn } from "../model/decision.ts";
import { describe, isSample, type Machine } from "../model/machines.ts";
import type { Dataset } from "../model/scope.ts";
import { Link, useNavigation } from "../navigation.tsx";
import { Code } from "../parts/code.tsx";
import { Empty, Notice, Pending } from "../parts/notice.tsx";
import { useJson } from "../use-json.ts";
import { Correctness } from "./correctness.tsx";
import { Decision } from "./decision/decision.tsx";
import { RankingView } from "./ranking/ranking.tsx";
import { RowPage } from "./row/row-page.tsx";
import { Scaling } from "./scaling.tsx";
import { SubjectPage } from "./subject/subject-page.tsx";
import { Subjects } from "./subjects.tsx";

const MEASURE_COMMAND = "harness run --all-cases --all-subjects --profile publish";

const DECISION = { id: "decision", title: "Choose", View: Decision };
const RANKING = { id: "ranking", title: "Ranking", View: RankingView };
const CORRECTNESS = { id: "correctness", title: "Correctness", View: Correctness };
const VIEWS = [
  DECISION,
  RANKING,
  { id: "scaling", title: "Scaling", View: Scaling },
  CORRECTNESS,
  { id: "subjects", title: "Subjects", View: Subjects },
];

interface Props {
  site: Site;
  machine: Machine;
  machines: Machine[];
}

function NoResults({ machine, machines }: Props) {
  const others = machines.filter(({ results }) => results);
  return (
    <Empty title={`No results for ${machine.id} yet`}>
      <p>Nothing here is estimated. To make them, run this on a {machine.id}, which Weir recognises by itself:</p>
      <Code label="The command that makes results" text={MEASURE_COMMAND} />
      {others.length > 0 ? (
        <p class="inline-links">
          There are results for{" "}
          {others.map(({ id }) => (
            <Link key={id} to={{ hardware: id }}>
              {id}
            </Link>
          ))}
        </p>
      ) : (
        <>
          <p>Or take a first look on any machine, which then gets a tab of its own:</p>
          <Code label="The command for a first look" text="harness run --case ndjson_throughput" />
        </>
      )}
    </Empty>
  );
}

function Results({ site, machine, results }: Props & { results: SiteHardware }) {
  const { choices } = useNavigation();
  const { data: allRows, error } = useJson<IndexRow[]>(indexFile(results.key));
  if (!allRows) return <Pending error={error} />;
  const dataset: Dataset = {
    site,
    machine,
    allRows,
    rows: allRows.filter(({ subject }) => !choices.hide.includes(subject)),
  };
  const namesRanking =
    [choices.family, choices.case, choices.metric, choices.profile].some(Boolean) || choices.hide.length > 0;
  const hasSpeed = allRows.some(({ caseType }) => caseType === "performance");
  const usual = !namesRanking && pathsIn(allRows).length > 0 ? DECISION : hasSpeed ? RANKING : CORRECTNESS;
  const view = VIEWS.find(({ id }) => id === choices.view) ?? usual;
  const row = allRows.find(({ id }) => id === choices.row);
  return (
    <>
      <div class="views">
        <nav aria-label="Views">
          {VIEWS.map(({ id, title }) => (
            <Link
              key={id}
              to={{ view: id, row: undefined, subject: undefined }}
              aria-current={id === view.id && !row && !choices.subject && "page"}
            >
              {title}
            </Link>
          ))}
        </nav>
        <p>
          Measured on {describe(machine)}
          {isSample(machine) && ": a sample, not a guide to EC2"}
        </p>
      </div>
      {choices.row && !row && <Notice>The row that this link names is not among these results.</Notice>}
      {row ? (
        <RowPage dataset={dataset} hardwareKey={results.key} summary={row} from={choices.subject ?? view.title} />
      ) : choices.subject ? (
        <SubjectPage hardwareKey={results.key} dataset={dataset} name={choices.subject} />
      ) : (
        <view.View dataset={dataset} />
      )}
    </>
  );
}

export function HardwarePanel(props: Props) {
  const { results } = props.machine;
  return results ? <Results {...props} results={results} /> : <NoResults {...props} />;
}
