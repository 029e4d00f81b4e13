import { expect, test, vi } from "vitest";
import { beginWindow } from "./begin-window.ts";

test.for([
  ["at once", [1], 1],
  ["late, and then at once", [600, 1], 2],
  ["always late, as over a slow link", Array(20).fill(150), 5],
])("the window is that of the last answer, from a receiver that answers %s", async ([, delaysMs, answers]) => {
  let [nowMs, epochMs] = [0, 0];
  vi.spyOn(performance, "now").mockImplementation(() => nowMs);
  const call = async () => {
    nowMs += delaysMs[epochMs];
    return { epochMs: ++epochMs };
  };
  expect(await beginWindow({ call }, {})).toBe(answers);
});
