import { expect, test } from "vitest";
import { targetOf } from "./target.ts";
import { catalog, targetIn } from "./testing/targets.ts";

test("where Weir cannot tell the shipper, it names the flag", () => {
  expect(() => targetIn({ config: "hello" })).toThrow(/cannot tell which shipper.*--subject/);
});

test("the values of the config, of what it includes and of the variables are hidden, and so are its comments", () => {
  const files = {
    config: "[INPUT]\n  Name tcp\n  Any zq\n@INCLUDE more.conf",
    "more.conf": "[OUTPUT]\n  Name es\n  # was: open sesame\n  Cloud_Auth made-up-1",
  };
  const { hideInOutput } = targetIn(files, { env: { KEY: "from-env", AWS_REGION: "eu-west-3" } });
  expect(hideInOutput("tcp zq, made-up-1, from-env, eu-west-3, # was: open sesame")).toBe(
    "tcp <secret>, <secret>, <secret>, eu-west-3, <secret>",
  );
});

test("a subject's own template has only the variables to hide", () => {
  const { hideInOutput } = targetOf(catalog, { subject: "reference", env: { KEY: "from-env" } });
  expect(hideInOutput("KEY is from-env")).toBe("KEY is <secret>");
});
