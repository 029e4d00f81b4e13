import { DESTINATIONS } from "../../../containers/protocols/registry.ts";
import { formatDollars } from "../../../harness/results/cost.ts";
import { MIN_RANKED_RUNS } from "../../../harness/results/ranking.ts";
import { PRICES } from "../../../harness/results/tiers.ts";

const INGESTION = DESTINATIONS.map(
  ({ title, price }) =>
    `${title}'s ingestion at ${price.listed}, or ${formatDollars(price.dollarsPerTerabyte)} a TB of 10¹² bytes`,
).join(" or ");

export function Footer() {
  return (
    <footer class="footer">
      <section>
        <h2>Verified, not counted</h2>
        <p>
          The receiver recomputes each event that it is sent. Only intact, distinct events are throughput, and one that
          is lost or changed fails the row. CloudWatch is a mock that enforces the real limits.
        </p>
      </section>
      <section>
        <h2>Ranks allow for noise</h2>
        <p>
          A bar is the median of a subject's best passing row, and its whisker the range of the runs. Subjects share a
          rank when their medians lie within the range of the first of them. A rank needs {MIN_RANKED_RUNS} runs.
        </p>
      </section>
      <section>
        <h2>Like with like</h2>
        <p>
          No ranking mixes hardware, profiles, runtimes or versions of the rules. A cost is {INGESTION}, plus CPU time (
          {PRICES.terms}, {PRICES.date}), without storage or traffic.
        </p>
      </section>
    </footer>
  );
}
