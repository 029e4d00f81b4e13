import { expect, test } from "vitest";
import { madeUpRun } from "./testing/rows.ts";
import { failures } from "./verdict.ts";

function reasons({ counts = {}, rules = {}, ...changes }) {
  const run = madeUpRun({ events: { ...madeUpRun().events, ...counts }, ...changes });
  return failures(run, { needsAll: false, allowsDuplicates: false, ...rules });
}

test.each([
  ["a clean run", {}],
  ["reordered and excluded events", { counts: { reordered: 5, excluded: 5 }, rules: { needsAll: true } }],
  ["pending events, outside a correctness case", { counts: { pending: 5 } }],
  [
    "duplicates that the disturbance explains",
    { counts: { duplicated: 5 }, explainedDuplicates: 5, rules: { allowsDuplicates: true } },
  ],
  ["a slow subject that is still taking events", { unsent: { events: 7, isStuck: false, statuses: [] } }],
  ["refusals that held only excluded events", { violations: { eventBytes: 2 }, requests: { excused: 2 } }],
  ["a run with no output to verify", { events: null, requests: null }],
])("passes %s", (_, evidence) => {
  expect(reasons(evidence)).toEqual([]);
});

test.each([
  ["1 of 1,000 events was lost.", { counts: { lost: 1 }, rules: { allowsDuplicates: true } }],
  ["2 of 1,000 events were corrupted.", { counts: { corrupted: 2 } }],
  ["3 of 1,000 events were still pending when the drain ended.", { counts: { pending: 3 }, rules: { needsAll: true } }],
  [
    "9 duplicates arrived, and the disturbance explains 4: only events whose delivery was in doubt may be sent again.",
    { counts: { duplicated: 9 }, explainedDuplicates: 4, rules: { allowsDuplicates: true } },
  ],
  [
    "5 of 1,000 events were lost. 3 were in a refused request (throttle), and were not sent again. 2 never reached the sink.",
    { counts: { lost: 5 }, losses: { neverArrived: 2, throttle: 3 } },
  ],
  [
    "The subject stopped taking events: 7 events were waiting when the drain ended. It answered with HTTP 400.",
    { unsent: { events: 7, isStuck: true, statuses: ["HTTP 400"] } },
  ],
  ["1 duplicate arrived.", { counts: { duplicated: 1 } }],
  ["1,200 pieces of output were unexpected.", { counts: { unexpected: 1200 } }],
  ["2 requests were refused for breaking a limit: a, b.", { violations: { a: 2, b: 1 }, requests: { excused: 1 } }],
  ["It died.", { died: "It died.", events: null }],
])("fails with: %s", (reason, evidence) => {
  expect(reasons(evidence)).toEqual([reason]);
});

test("gives every reason, the subject's death first", () => {
  expect(reasons({ died: "It died.", counts: { lost: 5, duplicated: 5 } })).toEqual([
    "It died.",
    "5 of 1,000 events were lost.",
    "5 duplicates arrived.",
  ]);
});
