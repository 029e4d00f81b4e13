import { expect, test } from "vitest";
import { realServer } from "../../receiver/testing/real-server.ts";
import { startOutput } from "../../receiver/testing/sink.ts";

const lines = (...values) =>
  values.map((each) => `${typeof each === "string" ? each : JSON.stringify(each)}\n`).join("");
const INDEX = { index: {} };
const DOCUMENT = { log: "a line" };
const indexing = (...documents) => lines(...documents.flatMap((document) => [INDEX, document]));
const withId = (kind, document = DOCUMENT, _id = "1") => lines({ [kind]: { _id } }, document);
const nested = (depth) => (depth === 0 ? 1 : { a: nested(depth - 1) });
const fields = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, 1]));

const BODIES = {
  "index and create": lines(INDEX, DOCUMENT, { create: {} }, DOCUMENT),
  "create under one id": withId("create").repeat(2),
  "index under one id": withId("index").repeat(2),
  "a number as the id": withId("create", DOCUMENT, 1) + withId("create"),
  "an upsert": withId("update", { doc: DOCUMENT, doc_as_upsert: true }),
  "a delete": withId("index") + lines({ delete: { _id: "1" } }, { delete: { _id: "2" } }),
  "an id of 513 bytes": withId("index", DOCUMENT, "x".repeat(513)),
  "an empty id": withId("index", DOCUMENT, ""),
  "text in a number's field": indexing({ a: 1 }, { a: "text" }, { a: "2" }, { a: 1.5 }, { a: true }),
  "a number in a text's field": indexing({ a: "text" }, { a: 1 }, { a: true }),
  "an object in a text's field": indexing({ a: "text" }, { a: { b: 1 } }),
  "text in an object's field": indexing({ a: { b: 1 } }, { a: "text" }, { a: null }),
  "a dot after a text's name": indexing({ app: "web" }, { "app.kubernetes.io/name": "web" }),
  "text in a date's field": indexing({ a: "2026-01-02T03:04:05.678Z" }, { a: "soon" }, { a: 1_700_000_000_000 }),
  "text in a boolean's field": indexing({ a: true }, { a: "false" }, { a: "yes" }, { a: 1 }),
  "1,000 fields": indexing(fields(1000)),
  "1,001 fields": indexing(fields(1001)),
  "20 levels": indexing(nested(20)),
  "21 levels": indexing(nested(21)),
  "a document that is not JSON": indexing("a line", DOCUMENT),
  "a document that is an array": indexing([1], DOCUMENT),
  "a blank line between actions": `${indexing(DOCUMENT)}\n${indexing(DOCUMENT)}`,
  CRLF: indexing(DOCUMENT).replaceAll("\n", "\r\n"),
  "no last line end": indexing(DOCUMENT).trimEnd(),
  "no body": "",
  "an action with no document": lines(INDEX),
  "an action that is not JSON": lines("index", DOCUMENT),
  "an unknown action": lines({ insert: {} }, DOCUMENT),
  "a mapping type": lines({ index: { _type: "_doc" } }, DOCUMENT),
  "a body over the limit": indexing({ log: "x".repeat(70_000) }),
};

async function outcomeOf(url, body, type = "application/x-ndjson") {
  const response = await fetch(url, { method: "POST", headers: { "content-type": type }, body });
  const { error, errors, items = [] } = JSON.parse((await response.text()) || "{}");
  const outcomes = items
    .flatMap(Object.entries)
    .map(([kind, item]) => [kind, item.status, item.result ?? item.error.type]);
  return { status: response.status, error: error?.type, errors, outcomes };
}

const both = async () => [
  (await startOutput("opensearch", { settings: { maxRequestBytes: 65_536 } })).url,
  realServer("OPENSEARCH"),
];
let indexes = 0;

test.for(Object.entries(BODIES))("the mock and OpenSearch agree on %s", async ([, body]) => {
  const path = `/weir-${indexes++}/_bulk`;
  const [mock, real] = await Promise.all((await both()).map((url) => outcomeOf(url + path, body)));
  expect(mock).toEqual(real);
});

test.for([
  ["no index", "/_bulk", "application/x-ndjson"],
  ["a body of JSON's type", "/weir/_bulk", "application/json"],
  ["a body of text's type", "/weir/_bulk", "text/plain"],
])("and on %s", async ([, path, type]) => {
  const [mock, real] = await Promise.all((await both()).map((url) => outcomeOf(url + path, indexing(DOCUMENT), type)));
  expect(mock).toEqual(real);
});

test("and on what clients read of the handshake", async () => {
  const [mock, real] = await Promise.all((await both()).map(async (url) => (await fetch(url)).json()));
  const number = expect.stringContaining(mock.version.number);
  expect(real).toMatchObject({ tagline: mock.tagline, version: { ...mock.version, number } });
});
