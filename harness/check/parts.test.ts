import { expect, test } from "vitest";
import { partsOf } from "./parts.ts";
import { groupOutput, section, TCP_INPUT, targetIn } from "./testing/targets.ts";

const [ONE, TWO] = ["cloudwatch_logs.0", "cloudwatch_logs.1"];
const FORWARD = section("INPUT", "Name forward") + section("FILTER", "Name nest", "Match web");

/** The reason for each part that makes the outcome incomplete, once the survey has shown these routes of its inputs. */
function openAfter(inputs, routesOf, refusedOf = () => []) {
  const { userConfig } = targetIn({ "my.conf": inputs + groupOutput("one") + groupOutput("two") });
  const names = userConfig.inputs.map(({ name }) => name);
  const known = {
    routes: routesOf(names).map(([input, output]) => ({ input, output })),
    refused: refusedOf(names).map(([input, output]) => ({ input, output, rule: "eventBytes" })),
  };
  return partsOf({ ...userConfig, ...known }, { ignored: [], hide: (text) => text }).open.map(
    ({ name, reason }) => `${name}: ${reason}`,
  );
}

test("an output that no event reached is not checked", () => {
  expect(openAfter(TCP_INPUT, ([tcp]) => [[tcp, ONE]])).toEqual([
    expect.stringMatching(/^cloudwatch_logs.1: no event reached it/),
  ]);
});

test("an input is not checked if an output refused all of its events, although another input reaches that output", () => {
  const routes = ([a, b]) => [
    [a, ONE],
    [b, ONE],
    [b, TWO],
  ];
  const inputs = TCP_INPUT + TCP_INPUT.replace("5170", "5171");
  expect(openAfter(inputs, routes)).toEqual([]);
  expect(openAfter(inputs, routes, ([a]) => [[a, TWO]])).toEqual([
    expect.stringMatching(/^tcp.0: cloudwatch_logs.1 refused its events/),
  ]);
});

test("a tag that Weir guessed counts against its input only if no other comes through", () => {
  const refused = ([guessed]) => [[guessed, ONE]];
  expect(
    openAfter(
      FORWARD,
      ([, web]) => [
        [web, ONE],
        [web, TWO],
      ],
      refused,
    ),
  ).toEqual([]);
  expect(openAfter(FORWARD, () => [], refused)[0]).toMatch(/^forward.0: cloudwatch_logs.0 refused/);
});
