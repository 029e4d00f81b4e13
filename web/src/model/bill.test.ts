import { expect, test } from "vitest";
import { dollarsAMonth, readVolume } from "./bill.ts";

test.each([
  ["1.5 TB", 1.5e12],
  ["250", 250e9],
  [" 2 TiB ", 2 ** 41],
  ["500mb", 500e6],
])("the volume %j is read", (text, bytes) => {
  expect(readVolume(text)).toEqual({ bytes });
});

test.each([
  ["lots", /not a size/],
  ["1,500", /ambiguous/],
  ["0", /out of range/],
  ["-5", /not a size/],
])("the volume %j gets a message", (text, message) => {
  expect(readVolume(text).problem).toMatch(message);
});

test.each([
  ["an overhead on each line weighs more on short lines", "cloudwatch-put", 1.1, 1.4 / 1.1],
  ["a compressed object does not", "s3", 0.2, 1],
])("%s", (_, sink, ratio, times) => {
  const row = {
    job: { sink },
    eventBytes: 256,
    figures: { billedRatio: { median: ratio }, unitsPerTerabyte: { median: 1 } },
  };
  const [usual, short] = [256, 64].map((lineBytes) => dollarsAMonth(row, { monthBytes: 1e12, lineBytes }));
  expect(short / usual).toBeCloseTo(times);
});
