import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { flawless, startOutput } from "../../receiver/testing/sink.ts";

const NDJSON = { "content-type": "application/x-ndjson" };
const ndjson = (values) =>
  values.map((value) => `${typeof value === "string" ? value : JSON.stringify(value)}\n`).join("");
const created = (events, more = () => ({})) =>
  events.flatMap((message, i) => [{ create: { _index: "weir", ...more(i) } }, { message }]);

async function start(options) {
  const sink = await startOutput("opensearch", options);
  const post = (body, headers = NDJSON, path = "/_bulk") => fetch(sink.url + path, { method: "POST", headers, body });
  /** Each item's status, or the request's. */
  async function bulk(values, ...more) {
    const response = await post(ndjson(values), ...more);
    const { items, errors } = JSON.parse((await response.text()) || "{}");
    const outcomes = items?.map((item) => Object.values(item)[0]);
    expect(errors).toBe(outcomes?.some(({ error }) => error));
    return outcomes?.map(({ status }) => status) ?? response.status;
  }
  return { ...sink, post, bulk };
}

test("documents are verified, with the index in the action or the path, and with gzip", async () => {
  const { bulk, post, events, ledger } = await start();
  expect(await bulk(created(events(0, 3)))).toEqual([201, 201, 201]);
  await bulk(
    events(3, 2).flatMap((log) => [{ index: {} }, { log }]),
    NDJSON,
    "/weir-2027.01.01/_bulk",
  );
  await post(gzipSync(ndjson(created(events(5, 2)))), { ...NDJSON, "content-encoding": "gzip" });
  expect(ledger(7)).toMatchObject(flawless(7));
});

test("a request with more documents than the receiver reads at once is read in turns", async () => {
  const { post, events, ledger } = await start({ eventBytes: 48 });
  const answer = await post(
    events(0, 140_000)
      .map((event) => `{"create":{}}\n{"m":"${event}"}\n`)
      .join(""),
    NDJSON,
    "/weir/_bulk?filter_path=items.*.status",
  );
  expect((await answer.json()).items).toHaveLength(140_000);
  expect(ledger(140_000)).toMatchObject(flawless(140_000));
});

test("each client meets the server that it was made for", async () => {
  const { url, post, events, faults } = await start();
  const seen = [];
  for (const agent of ["Fluent-Bit", "Elastic-filebeat/7.17"]) {
    const headers = { ...NDJSON, "user-agent": agent };
    const root = await fetch(url, { headers });
    faults.push({ kind: "partial-failure" });
    const answer = await (await post(ndjson(created(events(0, 1))), headers)).json();
    seen.push([
      (await root.json()).version.number,
      root.headers.get("x-elastic-product"),
      Object.keys(answer).join(),
      answer.items[0].create.error.type,
    ]);
  }
  expect(seen).toEqual([
    ["2.19.1", "Elasticsearch", "took,errors,items", "rejected_execution_exception"],
    ["8.19.0", "Elasticsearch", "errors,took,items", "es_rejected_execution_exception"],
  ]);
  const paths = [
    "/_cluster/health",
    "/_license",
    "/_xpack",
    "/_ilm/policy/x",
    "/_alias/x",
    "/_index_template/x",
    "/weir/_search",
  ];
  expect(await Promise.all(paths.map(async (path) => (await fetch(url + path)).status))).toEqual([
    ...Array(6).fill(200),
    400,
  ]);
});

test.for([
  ["without ids, a resend after a partial failure is a duplicate", () => ({}), [201, 201, 201, 201], 2],
  ["with ids, it is refused and is none", (i) => ({ _id: `${i}` }), [409, 201, 409, 201], 0],
])("%s", async ([, more, statuses, duplicated]) => {
  const { bulk, events, ledger, faults } = await start();
  faults.push({ kind: "partial-failure" });
  expect(await bulk(created(events(0, 4), more))).toEqual([201, 429, 201, 429]);
  expect(ledger(4).missingByCause).toEqual({ "partial-failure": 2 });
  expect(await bulk(created(events(0, 4), more))).toEqual(statuses);
  expect(ledger(4)).toMatchObject({ delivered: 4, duplicated, explainedDuplicates: 0 });
});

test("a request that is refused as a whole uses up no id", async () => {
  const { bulk, events, faults } = await start();
  faults.push({ kind: "throttle" });
  const documents = created(events(0, 1), () => ({ _id: "a" }));
  expect([await bulk(documents), await bulk(documents)]).toEqual([429, [201]]);
});

test("an id that two events share loses one of them, and so does a delete", async () => {
  const { bulk, events, ledger } = await start();
  const [a, b, c, d] = events(0, 4).map((message) => ({ message }));
  const action = (kind, _id) => ({ [kind]: { _index: "weir", _id } });
  const actions = [
    action("create", "1"),
    a,
    action("create", "1"),
    b,
    action("index", "1"),
    c,
    action("index", "1"),
    c,
    action("index", "2"),
    d,
    action("delete", "2"),
  ];
  expect(await bulk(actions)).toEqual([201, 409, 200, 200, 201, 200]);
  expect(ledger(4)).toMatchObject({
    delivered: 1,
    duplicated: 0,
    missingByCause: { idInUse: 1, documentOverwritten: 2 },
  });
});

test("a document that does not fit the mapping, is no JSON, or goes elsewhere is not delivered", async () => {
  const { bulk, events, ledger } = await start();
  const [a, b, c, d, e] = events(0, 5);
  const create = { create: { _index: "weir" } };
  const actions = [
    create,
    { a, app: "shop" },
    create,
    { b, "app.kubernetes.io/name": "shop" },
    create,
    c,
    { create: { _index: "other" } },
    { d },
    { index: { _index: "logs-weir-default" } },
    { e },
  ];
  expect(await bulk(actions)).toEqual([201, 400, 400, 201, 400]);
  expect(ledger(5)).toMatchObject({ delivered: 1, missingByCause: { invalidDocument: 3, otherIndex: 1 } });
});

test("a document that a step made not to fit never fits", async () => {
  const { bulk, events, faults } = await start();
  faults.push({ kind: "special", name: "mapping-conflict" });
  expect([await bulk(created(events(0, 3))), await bulk(created(events(1, 1)))]).toEqual([[201, 400, 201], [400]]);
});

test("a request over the server's size gets a 413, which is no broken limit", async () => {
  const { bulk, events, ledger } = await start({ settings: { maxRequestBytes: 4096 } });
  expect([await bulk(created(events(0, 20))), await bulk(created(events(0, 10)))]).toEqual([413, Array(10).fill(201)]);
  expect(ledger(20)).toMatchObject({ delivered: 10, missingByCause: { requestTooLarge: 10 }, violations: {} });
});

test.for([
  ['{"create":{"_index":"weir"}}\n{}', NDJSON, 400],
  ['{"create":{"_index":"weir","_type":"_doc"}}\n{}\n', NDJSON, 400],
  ['{"make":{"_index":"weir"}}\n{}\n', NDJSON, 400],
  ['{"create":{}}\n{}\n', NDJSON, 400],
  [`{"create":{"_index":"weir","_id":"${"i".repeat(513)}"}}\n{}\n`, NDJSON, 400],
  ["", NDJSON, 400],
  ['{"create":{"_index":"weir"}}\n{}\n', { "content-type": "text/plain" }, 406],
])("the whole request is refused for %j", async ([body, headers, status]) => {
  expect((await (await start()).post(body, headers)).status).toBe(status);
});

test("for a user's config, it has any index and takes a type, as an older cluster does", async () => {
  const { bulk, events, ledger } = await start({ rules: { acceptsAnyName: { resources: [] } } });
  const actions = events(0, 2).flatMap((log) => [{ index: { _index: "logs-shop-2027", _type: "_doc" } }, { log }]);
  expect(await bulk(actions)).toEqual([201, 201]);
  expect(ledger(2)).toMatchObject(flawless(2));
});
