import { expect, test } from "vitest";
import { matchLines } from "./lines.ts";

const LINES = [
  "GET /cart 200",
  "GET /cart 2000",
  "pay card=4111 ok",
  "pay card=5500 ok",
  '{"user":"ann","token":"t1"}',
];
const fatesOf = (...values) =>
  Object.fromEntries(
    matchLines(
      LINES,
      values.map((value) => ({ value })),
    ),
  );

test.for([
  ["as it is", ["GET /cart 2000"], { 1: null }],
  ["beside added fields", [{ log: "GET /cart 200", pod: "web" }], { 0: null }],
  ["inside a message that is JSON", ['{"log":"GET /cart 200"}'], { 0: null }],
  ["as the members of a record", [{ user: "ann", token: "t1", pod: "web" }], { 4: null }],
  [
    "masked like another",
    [{ log: "pay card=X ok" }, { log: "pay card=X ok" }],
    { 2: "pay card=X ok", 3: "pay card=X ok" },
  ],
  ["with a prefix", ["web-1: GET /cart 200"], { 0: "web-1: GET /cart 200" }],
  ["with a member less", [{ user: "ann", pod: "web" }], { 4: '{"user":"ann"}' }],
  [
    "taken apart",
    [{ verb: "GET", path: "/cart", status: 2000, key: "secret" }],
    { 1: '{"verb":"GET","path":"/cart","status":2000}' },
  ],
  [
    "joined to the next",
    ["GET /cart 200\nGET /cart 2000"],
    { 0: "GET /cart 200\nGET /cart 2000", 1: "GET /cart 200\nGET /cart 2000" },
  ],
  ["never, beside an event of the shipper's own", [{ log: "heartbeat ok" }], {}],
])("a line arrives %s", ([, values, fates]) => {
  expect(fatesOf(...values)).toEqual(fates);
});
