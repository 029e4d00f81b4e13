import { formatDollars, priceOf } from "../../../../harness/results/cost.ts";
import { sinkTitle } from "../../../../harness/results/sink-label.ts";
import { dollarsAMonth, type Logs } from "../../model/bill.ts";
import { candidatesFor, type Path, soundRowOf } from "../../model/decision.ts";
import type { Dataset } from "../../model/scope.ts";
import { Link } from "../../navigation.tsx";
import { Scroller } from "../../parts/scroller.tsx";

interface Props {
  dataset: Dataset;
  paths: Path[];
  chosen: Path;
  logs: Logs;
}

/** Shippers bill much alike on one destination, so the bill is a reason to choose among destinations. */
export function Destinations({ dataset: { site, machine, allRows }, paths, chosen, logs }: Props) {
  const bills = paths.flatMap((path) => {
    const all = candidatesFor(site, allRows, path).flatMap((candidate) => {
      const row = soundRowOf(candidate);
      const dollars = row && priceOf(path.sink) && dollarsAMonth(row, logs, machine.tier);
      return dollars ? { path, row, dollars, name: candidate.name } : [];
    });
    return all.sort((a, b) => a.dollars - b.dollars).slice(0, 1);
  });
  if (bills.length < 2) return null;
  return (
    <section class="card">
      <h2>Destinations, by their bill</h2>
      <Scroller label="Bills by destination">
        <table class="grid" aria-label="Destinations">
          <thead>
            <tr>
              <th scope="col">Destination</th>
              <th scope="col">Dollars a month</th>
              <th scope="col">Cheapest with</th>
              <th scope="col">List price</th>
            </tr>
          </thead>
          <tbody>
            {bills
              .sort((a, b) => a.dollars - b.dollars)
              .map(({ path, row, dollars, name }) => (
                <tr key={path.sink}>
                  <th scope="row">
                    <Link to={{ sink: path.sink }} aria-current={path === chosen}>
                      {sinkTitle(path.sink)}
                    </Link>
                  </th>
                  <td>
                    <Link to={{ row: row.id }}>{formatDollars(dollars)}</Link>
                  </td>
                  <td>{name}</td>
                  <td>{priceOf(path.sink)?.listed}</td>
                </tr>
              ))}
          </tbody>
        </table>
      </Scroller>
    </section>
  );
}
