import type { IndexRow } from "../../../harness/site/types.ts";
import { describeRuns } from "../model/matrix.ts";
import { Link } from "../navigation.tsx";

/** Each row's title, and how often its verdict was seen. */
export function RowLinks({ rows }: { rows: IndexRow[] }) {
  return rows.map((row, index) => (
    <span key={row.id}>
      {index > 0 && ", "}
      <Link to={{ row: row.id }} title={row.case}>
        {row.title}
      </Link>{" "}
      <small>({describeRuns(row)})</small>
    </span>
  ));
}
