import { expect, test } from "vitest";
import { Retries } from "./retries.ts";

test("a batch that was refused after 10 s and after 20 s more may come 40 s later, whatever others do", () => {
  const retries = new Retries();
  for (const atMs of [0, 10_000, 30_000]) retries.refused(0, 100, atMs);
  retries.refused(1, 100, 31_000);
  expect(retries.dueByMs).toBe(70_000);
});

test("after an outage, a retry may take as long again", () => {
  const retries = new Retries();
  retries.portClosed(5000);
  retries.portOpened(65_000);
  expect(retries.dueByMs).toBe(125_000);
});

test("a batch is resent in vain from its third final refusal", () => {
  const retries = new Retries();
  for (const atMs of [0, 1000]) retries.refusedForGood(0, 100, atMs);
  retries.refusedForGood(0, 150, 1500);
  expect(retries.inVainUntilMs).toBeUndefined();
  retries.refusedForGood(0, 100, 3000);
  expect(retries.inVainUntilMs).toBe(7000);
});
