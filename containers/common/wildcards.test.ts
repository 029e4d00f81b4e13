import fc from "fast-check";
import { expect, test } from "vitest";
import { matchesWildcards } from "./wildcards.ts";

test("it agrees with a regular expression", () => {
  const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
  const agrees = (pattern, text) =>
    matchesWildcards(pattern, text) === new RegExp(`^${pattern.replaceAll("*", ".*")}$`).test(text);
  fc.assert(fc.property(textOf("a", "b", "*"), textOf("a", "b"), agrees), { seed: 1, numRuns: 2000 });
});

test("only a star is special, and many of them cost no time", () => {
  expect([matchesWildcards("a.?", "abc"), matchesWildcards("[a].*", "[a].b\n")]).toEqual([false, true]);
  expect(matchesWildcards(`${"*a".repeat(1000)}b`, "a".repeat(100_000))).toBe(false);
});
