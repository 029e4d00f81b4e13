import { DESTINATIONS } from "../../../containers/protocols/registry.ts";
import { MIN_RANKED_RUNS } from "../../../harness/results/ranking.ts";
import { PRICES } from "../../../harness/results/tiers.ts";

const PRICED = DESTINATIONS.flatMap(({ title, price }) => (price ? { title, ...price } : []));

export function Footer() {
  return (
    <footer class="footer">
      <section>
        <h2>Verified, not counted</h2>
        <p>
          The receiver recomputes each event that it is sent. Only intact, distinct events are throughput, and one that
          is lost or changed fails the row. Kafka is a real broker. The other destinations are mocks that enforce the
          real limits.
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
          No ranking mixes hardware, profiles, runtimes or versions of the rules. A cost is the destination's bill for a
          TB of 10¹² bytes, plus CPU time ({PRICES.terms}, {PRICES.date}), without traffic.
        </p>
        <details>
          <summary>The destinations' prices</summary>
          {PRICED.map(({ title, listed, source }) => (
            <p key={title}>
              {title}: {listed}. From {source}.
            </p>
          ))}
        </details>
      </section>
    </footer>
  );
}
