import { expect, test } from "vitest";
import { range } from "../common/testing/property.ts";
import { Owed } from "./owed.ts";
import { makePayload } from "./payload.ts";

const payload = makePayload({ seed: 1, eventBytes: 256, transform: "filter-route" });
const owedTo = (only) => new Owed([{ firstLane: 2, lanes: 2, only }], payload);
const numbered = [...payload.schedule].map((form) => payload.forms[form]).filter(({ role }) => role === "event");

test.for(["main", "error"])("the ledger of %s numbers the events that it is owed with no gap", (output) => {
  const owed = owedTo(output);
  const numbers = range(0, 1000).filter((number) => owed.has(3, numbered[number % numbered.length]));
  expect(numbers).toHaveLength(owed.below(3, 1000));
  expect(numbers.map((number) => owed.below(3, number))).toEqual(range(0, numbers.length));
  expect(range(0, numbers.length).map((place) => owed.numberAt(3, place))).toEqual(numbers);
});

test("two outputs that split the events are owed each of them once, and nothing of another input", () => {
  const lanes = range(0, 5).map(() => ({ confirmed: 777, written: 777 }));
  const [main, error] = ["main", "error"].map((output) => owedTo(output).share(lanes));
  expect(main.map(({ confirmed }, lane) => confirmed + error[lane].confirmed)).toEqual([0, 0, 777, 777, 0]);
});
