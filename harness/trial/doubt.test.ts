import { expect, test } from "vitest";
import { doubtAbout } from "./doubt.ts";
import { Lateness } from "./lateness.ts";

const exited = (status) => ({ exit: { status, signal: null }, wasForced: false });
const TERMINATED = { exit: { status: null, signal: "SIGTERM" }, wasForced: false };
const KILLED = { exit: { status: null, signal: "SIGKILL" }, wasForced: true };
const doubtOf = (conduct) => doubtAbout({ end: "quiet", isFlowing: false, mayBackOff: false, ...conduct });

test.each([
  ["forwarded later events, however it ended", { isFlowing: true, mayBackOff: true, stopped: KILLED }],
  ["ended in good order without them", { mayBackOff: true, stopped: exited(0) }],
  ["let a trickle end in good order", { end: "trickle", stopped: exited(0) }],
  ["was silent for no reason, and ended when it was asked to", { stopped: TERMINATED }],
  ["died", { mayBackOff: true }],
  ["had failed a step", { hasFailed: true, stopped: KILLED }],
])("missing events are lost if the subject %s", (_, conduct) => {
  expect(doubtOf(conduct)).toBeUndefined();
});

test.each([
  [/backlog/, { end: "cap", stopped: exited(0) }],
  [/still delivering/, { end: "trickle", stopped: TERMINATED }],
  [/had to be killed/, { stopped: KILLED }],
  [/waiting to retry/, { mayBackOff: true, stopped: TERMINATED }],
  [/waiting to retry/, { mayBackOff: true, stopped: exited(143) }],
])("they are undecided for %s", (reason, conduct) => {
  expect(doubtOf(conduct)).toMatch(reason);
});

test("events are late from the first long silence on", () => {
  const lateness = new Lateness(5000, 1000, 10);
  lateness.observe(5900, 20);
  expect(lateness.late).toBeUndefined();
  lateness.observe(11_000, 25);
  lateness.chance = "stop";
  lateness.observe(13_000, 27);
  lateness.chance = "restart";
  lateness.observe(20_000, 27);
  expect(lateness.late).toEqual({ events: 7, seconds: 12, after: "stop" });
});
