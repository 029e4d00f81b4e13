import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { unmetBy } from "../check/expectations.ts";
import { catalog, groupOutput, section, TCP_INPUT } from "../check/testing/targets.ts";
import { checkRequestOf } from "./check-request.ts";

const FILES = {
  "my.conf": TCP_INPUT + section("INPUT", "Name systemd") + groupOutput("app") + groupOutput("audit"),
  "lines.log": "GET /healthz\nPOST /pay (card=4111)\n",
};

function requestOf(files, flags = {}) {
  const folder = folderWith({ ...FILES, ...files });
  return checkRequestOf(catalog, join(folder, "my.conf"), { out: join(folder, "out"), ...flags });
}

const expecting = (text) =>
  requestOf({ "weir-check.yaml": "{ sample: lines.log, expect: expect.yaml }", "expect.yaml": text });

test("options stand in a file beside the config, and flags add to them", () => {
  const options = "ignore: systemd\nallow: [kill]\nfor: 30s\nseed: 4\nenv: { TEAM: shop }\n";
  const request = requestOf({ "weir-check.yaml": options }, { allow: ["oversize"], seed: "9" });
  expect(request).toMatchObject({ ignored: ["systemd"], allowed: ["kill", "oversize"], forMs: 30_000, seed: 9 });
  expect(request.target.userConfig.layout.fixed.env).toEqual({ TEAM: "shop" });
});

test.for([
  ["binary: ./mine", /unknown key "binary"/],
  ["subject: ./mine", /weir-check.yaml:1/],
  ["sample: /etc/passwd", /outside its folder/],
  ["ignore: journal", /no input or output "journal"/],
  ["allow: kil", /"kil".*kill/],
  ["expect: lines.log", /Give those with --sample/],
])("the option %s is refused", ([text, message]) => {
  expect(() => requestOf({ "weir-check.yaml": text })).toThrow(message);
});

test.for([
  ["dropped: [readyz]", /no line of the sample matches "readyz"/],
  ["arrive: { audi: pay }", /unknown output "audi".*audit/],
  ["never: '('", /no regular expression/],
  ["{}", /expects nothing/],
])("the expectation %s, which could not fail, is refused", ([text, message]) => {
  expect(() => expecting(text)).toThrow(message);
});

test.for([
  ["dropped: healthz", []],
  ["arrive: { app: '/pay (card' }", []],
  ["never: 'card=5'", []],
  ["dropped: pay", [/1 line with "pay" reached an output/]],
  ["arrive: { audit: pay }", [/did not reach audit/]],
  ["arrive: { cloudwatch_logs.0: [healthz, pay] }", [/"healthz" did not reach cloudwatch_logs.0/]],
  [String.raw`never: 'card=\d+'`, [/is in 1 record of cloudwatch_logs.0\.$/]],
])("the expectation %s is held against what arrived", ([text, unmet]) => {
  const { expected, target } = expecting(text);
  const output = "cloudwatch_logs.0";
  const fates = [
    { input: "tcp.0", before: "GET /healthz", arrivals: [] },
    { input: "tcp.0", before: "POST /pay (card=4111)", arrivals: [{ output, after: null }] },
  ];
  const stored = [{ output, text: "POST /pay (card=4111)" }];
  expect(unmetBy(expected, { fates, stored }, target.userConfig)).toEqual(
    unmet.map((each) => expect.stringMatching(each)),
  );
});
