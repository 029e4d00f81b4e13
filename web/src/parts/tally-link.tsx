import { describeTally, isTested, outcomeOfTally, type Tally } from "../model/matrix.ts";
import { Link } from "../navigation.tsx";
import { Mark } from "./mark.tsx";

export function TallyLink({ tally }: { tally: Tally }) {
  if (!isTested(tally)) return <span class="muted">not tested</span>;
  return (
    <Link to={{ view: "correctness" }}>
      <Mark outcome={outcomeOfTally(tally)} /> {describeTally(tally)}
    </Link>
  );
}
