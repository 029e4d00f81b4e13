import { formatCount, plural } from "../../../../harness/results/format.ts";
import { describeNotes } from "../../../../harness/results/notes.ts";
import type { Row } from "../../../../harness/results/schema.ts";
import { type Fact, Facts } from "./facts.tsx";

const COUNTS = {
  sent: "Sent",
  delivered: "= delivered intact",
  corrupted: "+ corrupted",
  lost: "+ lost",
  pending: "+ pending when the drain ended",
  duplicated: "Duplicated",
  reordered: "Reordered",
  unexpected: "Unexpected output",
  excluded: "Excluded from sent",
};
const FAULTS = ["corrupted", "lost", "unexpected"];
const MOST_EXAMPLES = 6;

const sum = (counts: number[]) => counts.reduce((total, count) => total + count, 0);

/** Counts by name, added up over the runs. */
function totals(records: Record<string, number>[]): [string, number][] {
  const entries = records.flatMap((record) => Object.entries(record));
  const names = [...new Set(entries.map(([name]) => name))];
  return names.map((name) => [name, sum(entries.flatMap(([other, count]) => (other === name ? count : [])))]);
}

export function Ledger({ row }: { row: Row }) {
  const ledgers = row.runs.flatMap(({ events }) => events ?? []);
  const facts = Object.entries(COUNTS).map(([name, title]): Fact => {
    const total = sum(ledgers.map((ledger) => Number(ledger[name])));
    return [title, formatCount(total), total > 0 && FAULTS.includes(name)];
  });
  const examples = row.runs.find((run) => run.examples.length > 0)?.examples.slice(0, MOST_EXAMPLES) ?? [];
  return (
    <section class="card">
      <h2>Ledger</h2>
      <p class="muted">
        {ledgers.length > 0
          ? `Every event of ${plural(ledgers.length, "run")}.`
          : "Nothing was verified: there was no output to check."}
      </p>
      {ledgers.length > 0 && <Facts facts={facts} numeric />}
      {examples.map(({ kind, what, expected, received }) => (
        <div key={kind + what + received} class="example">
          <strong>{kind}</strong>: {what}
          {expected !== undefined && <pre class="quoted">expected {expected}</pre>}
          {received !== undefined && <pre class="quoted">received {received}</pre>}
        </div>
      ))}
    </section>
  );
}

export function Limits({ row: { runs } }: { row: Row }) {
  const requests = runs.flatMap((run) => run.requests ?? []);
  const broken = totals(runs.map(({ violations }) => violations));
  const most = (counts: number[]) => formatCount(Math.max(...counts));
  const events = runs.find((run) => run.events?.excluded)?.events ?? null;
  const notes = describeNotes({
    timeline: runs.flatMap((run) => run.timeline),
    notes: Object.fromEntries(totals(runs.map((run) => run.notes))),
    events,
  });
  const facts: Fact[] = [
    ["Requests", formatCount(sum(requests.map(({ total }) => total)))],
    ["Rejected", formatCount(sum(requests.map(({ rejected }) => rejected)))],
    ["Most in flight", most(requests.map(({ maxInFlight }) => maxInFlight))],
    ["Most events in one", most(requests.map(({ maxEvents }) => maxEvents))],
  ];
  return (
    <section class="card">
      <h2>Requests and limits</h2>
      <p class="muted">
        {broken.length > 0 ? `It broke ${plural(broken.length, "limit")}.` : "It broke no limit."}
        {requests.length === 0 && " No requests were counted."}
      </p>
      <Facts
        numeric
        facts={[
          ...broken.map(([limit, count]): Fact => [limit, plural(count, "request"), true]),
          ...(requests.length > 0 ? facts : []),
        ]}
      />
      {notes.length > 0 && <small>Also seen: {notes.join("; ")}.</small>}
    </section>
  );
}
