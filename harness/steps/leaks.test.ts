import { expect, test } from "vitest";
import { stillGrowing } from "./leaks.ts";

const MB = 2 ** 20;
const readings = (descriptors, megabytes) =>
  descriptors.map((total, index) => ({ total, memoryBytes: megabytes[index] * MB }));

test.each([
  ["nothing that stays", [30, 31, 30], [80, 84, 81], []],
  ["a descriptor for each file", [30, 180, 330], [80, 80, 80], ["total"]],
  ["one for every fifth", [30, 60, 90], [80, 80, 80], ["total"]],
  ["no pool that has filled", [30, 130, 130, 130], [80, 80, 80, 80], []],
  ["memory for each file", [30, 30, 30], [80, 100, 120], ["memoryBytes"]],
  ["a leak that one collection hides for a round", [30, 30, 30, 30], [80, 120, 115, 160], ["memoryBytes"]],
  ["no heap that swings", [30, 30, 30, 30], [80, 60, 70, 90], []],
])("what still grows is %s", (_, descriptors, megabytes, expected) => {
  expect(stillGrowing(readings(descriptors, megabytes), 150)).toEqual(expected);
});
