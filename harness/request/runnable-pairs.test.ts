import { expect, test } from "vitest";
import { CASE, caseFrom, SUBJECT, subjectFrom } from "../catalog/testing/files.ts";
import { runnablePairs } from "./runnable-pairs.ts";

test("all subjects leaves out one whose licence is not accepted, with a note", () => {
  const subjects = [subjectFrom(), subjectFrom(`${SUBJECT}license: { url: "https://example.com/terms" }`)];
  const pairs = subjects.map((subject) => ({ case: caseFrom(), subject }));
  expect(runnablePairs(pairs, { allSubjects: true })).toEqual({
    pairs: [pairs[0]],
    notes: [expect.stringMatching(/^Skipped: .*--accept-license/)],
  });
  expect(runnablePairs(pairs, { allSubjects: true, acceptLicense: true })).toEqual({ pairs, notes: [] });
});

test("a wide selection counts its many gaps, and named pairs keep theirs", () => {
  const able = { case: caseFrom(), subject: subjectFrom() };
  const pairs = [able, ...new Array(11).fill({ ...able, case: caseFrom(CASE.replace("tcp", "http")) })];
  expect(runnablePairs(pairs, { allCases: true })).toEqual({
    pairs: [able],
    notes: [expect.stringContaining("11 pairs")],
  });
  expect(runnablePairs(pairs, { case: ["mine"] })).toEqual({ pairs, notes: [] });
});
