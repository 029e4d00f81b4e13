import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Secrets } from "./secrets.ts";

const hiderOf = (path, text, env = {}) => new Secrets({ [path]: text }, env).hideInOutput;

/** Each has the value under a key, or in a place, that does not look secret. */
const PLACES = [
  ["a.conf", (value) => `[OUTPUT]\n    Name es\n    Cloud_Id ${value}`],
  ["a.conf", (value) => `[OUTPUT]\n    Name http\n    Header X-Mine ${value}`],
  ["a.conf", (value) => `@SET mine=${value}\n[OUTPUT]\n    Name http`],
  ["a.conf", (value) => `[OUTPUT]\n    Proxy http://me:${value}@proxy.example:3128`],
  ["a.yaml", (value) => `pipeline:\n  outputs:\n    - name: http\n      header:\n        - X-Mine ${value}`],
  ["a.yaml", (value) => `exporters:\n  otlp:\n    headers: { x-mine: "${value}", other: b }`],
  ["a.yaml", (value) => `exporters:\n  otlp:\n    mine: |\n      first\n\n      ${value}: x\n    other: 1`],
  ["a.yaml", (value) => `exporters:\n  otlp:\n    mine: >-\n      # ${value}`],
  ["a.yaml", (value) => `exporters:\n  otlp:\n    mine:\n      ${value}`],
  ["a.yaml", (value) => `exporters:\n  otlp:\n    mine: "never closed\n  other: ${value}`],
  ["a.yaml", (value) => `sinks:\r\n  out:\r\n    mine: '${value}' # it's new\r\n`],
  ["a.toml", (value) => `[sinks.out.request.headers]\nX-Mine = "${value}"`],
  ["a.toml", (value) => `[sinks.out]\nmine = '''\n${value} = 1\n'''`],
  ["a.toml", (value) => `[sinks.out]\nother = "never closed\nmine = "${value}"`],
  ["a.toml", (value) => `[sinks.out]\nmine ${value}`],
  ["a.toml", (value) => `[sinks.out]\nmine = ${value}=b`],
  ["a.js", (value) => `const mine = isNew ? "${value}" : "b";`],
  ["a.yaml", (value) => `sinks:\n  mine:\n    - "${value}: b"`],
  ["a.yaml", (value) => `sinks:\n  mine:${value}`],
  ["a.json", (value) => JSON.stringify({ sinks: { out: { mine: [value] } } }, null, 2)],
  ["fluent.conf", (value) => `<match **>\n  @type http\n  mine ${value}\n</match>`],
  ["fluent.conf", (value) => `<match **>\n  headers {"a": "b",\n    "X-Mine": "${value}"}\n</match>`],
  ["fluent.conf", (value) => `<match **>\n  mine "first\n  ${value} last"\n</match>`],
  ["telegraf.conf", (value) => `[agent]\n[[outputs.http]]\n  urls = [\n    "https://me:${value}@db.example",\n  ]`],
  ["telegraf.conf", (value) => `[[outputs.http]]\n  mine = ${value}`],
  ["a.tql", (value) => `to_http "https://me:${value}@db.example", headers={"X-Mine": "b"}`],
  ["a.tql", (value) => `let $mine = r#"${value}"#\nto_http "b"`],
  ["a.key", (value) => `-----BEGIN KEY-----\n${value}=\n-----END KEY-----`],
];

describe.for(["zq", "7319", "zqxj", "zq/xj@kv", "Zq7+Xj&Kv9=w", "zqé€xj"])("the value %s", (value) => {
  test.for(PLACES.map(([path, place]) => [place(value), path]))("is hidden from %j", ([config, path]) => {
    const hide = hiderOf(path, config);
    const ascii = JSON.stringify(value).replace(
      /[^\w"]/g,
      (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`,
    );
    const quotes = [
      config,
      JSON.stringify(config),
      encodeURIComponent(config),
      `bad: ${value}.`,
      JSON.stringify(ascii),
    ];
    expect(quotes.map(hide).join("\n")).not.toMatch(/zq|xj|kv|7319/i);
    expect(hide(`Authorization: Basic ${btoa(encodeURI(`me:${value}`))}`)).toBe("Authorization: Basic <secret>");
  });
});

test.for([
  ["cut at its end", "got Zq7Xj…", "got <secret>…"],
  ["cut by a shipper", "got 'Zq7Xj9/Kv...'", "got '<secret>...'"],
  ["cut with no mark", "got Zq7Xj9/K\nnext", "got <secret>\nnext"],
  ["cut at its start", "…v4Wp8Rt2 is wrong", "…<secret> is wrong"],
  ["cut by the log's bound", "j9/Kv4Wp8Rt2 is wrong", "<secret> is wrong"],
  ["cut at both ends", "…Wp8R…", "…<secret>…"],
  ["in another case", "host zq7xj9", "host <secret>"],
  ["run into other text", "idZq7Xj9/Kv4Wp8Rt2s", "id<secret>s"],
  ["in colour", "Zq7\x1b[1mXj9/Kv4Wp8Rt2\x1b[0m", "<secret>"],
  ["in HTML", "Zq7Xj9&#47;Kv4Wp8Rt2", "<secret>"],
  ["in base64", `sent ${btoa("me:Zq7Xj9/Kv4Wp8Rt2")}`, "sent <secret>"],
  ["in base64 that was cut", `sent ${btoa("me:Zq7Xj9/Kv4Wp8Rt2").slice(0, 15)}…`, "sent <secret>…"],
])("a value is hidden when it is %s", ([, said, shown]) => {
  expect(hiderOf("a.yaml", "", { MINE: "Zq7Xj9/Kv4Wp8Rt2" })(said)).toBe(shown);
});

test("any value is hidden whole, as it is and escaped", () => {
  const values = fc.string({ minLength: 1 }).map((text) => `Zq${text}9`);
  const property = fc.property(values, (value) => {
    const hide = hiderOf("a.toml", `mine = ${JSON.stringify(value)}`);
    for (const spelt of [value, JSON.stringify(value).slice(1, -1), encodeURIComponent(value)])
      expect(hide(`got ${spelt} here`)).toBe("got <secret> here");
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("a value that could be any word or number is hidden in quotes and after its key", () => {
  const hide = hiderOf("a.yaml", "password: password\ntoken: error\nmine: 42\nstream: s");
  expect(hide('error: line 42 has password: password, token=error, mine: 42 and "s" after 5 s')).toBe(
    'error: line 42 has password: <secret>, token=<secret>, mine: <secret> and "<secret>" after 5 s',
  );
});

test("a comment is hidden where it is quoted, and its words stay elsewhere", () => {
  const hide = hiderOf("a.tql", 'to_http "b" // refused unless signed with open sesame\n/* or\nwith Zq7Xj9 */');
  expect(hide("1 | to_http // refused unless signed with open ses…\nrefused unless signed, Zq7Xj9")).toBe(
    "1 | to_http <secret>…\nrefused unless signed, <secret>",
  );
});

test.for([
  [
    "a.conf",
    "# Send to the output\n[SERVICE]\n Flush 1\n[INPUT]\n Name tail\n Path /var/log/app/*.log\n Tag app.*\n[OUTPUT]\n Name cloudwatch_logs\n region eu-west-3\n log_group_name /my/log/group-2026\n Port 443\n tls On\n Wrong_Key 10",
    "[2026/10/01 10:01:10] [error] [config] cloudwatch_logs: unknown configuration property 'Wrong_Key'. Allowed: log_group_name, tls\n[error] [output:cloudwatch_logs:cloudwatch_logs.0] logs.eu-west-3.amazonaws.com:443, /var/log/app/*.log, 10 retries",
  ],
  [
    "a.yaml",
    "receivers:\n  otlp:\n    endpoint: 0.0.0.0:4317\nexporters:\n  otlphttp/mine:\n    endpiont: https://db.example/v1/logs\n    timeout: 5s\nservice:\n  pipelines:\n    logs:\n      receivers: [otlp]\n      exporters:\n        - otlphttp/mine\n        - misspelt",
    `Error: 'exporters' error reading configuration for "otlphttp/mine": has invalid keys: endpiont; "misspelt" is not configured; 0.0.0.0:4317 after 5s`,
  ],
  [
    "a.toml",
    '[sinks.out]\ntype = "aws_cloudwatch_logs"\ninputs = ["in"]\ngroup_nam = "my-sink"\nbatch.max_events = 1000',
    "x sinks.out: unknown field `group_nam` of aws_cloudwatch_logs, expected `group_name`; 1000 events",
  ],
  [
    "fluent.conf",
    "<match app.**>\n  @type cloudwatch_logs\n  include_time_key true\n</match>",
    "[error]: config error error_class=Fluent::NotFoundPluginError error=\"Unknown output plugin 'cloudwatch_logs'\" <match app.**>",
  ],
  [
    "a.tql",
    'accept_tcp "0.0.0.0:5170" { read_lines }\nto_amazon_cloudwatch "g", payload=line, wrong={proxy: 1}',
    'error: named argument `wrong` does not exist\n1 | accept_tcp "0.0.0.0:5170" { read_lines }\nusage: to_amazon_cloudwatch group:string, [payload=blob]',
  ],
])("an error about %s keeps its keys, plugins, numbers and words", ([path, config, error]) => {
  expect(hiderOf(path, config)(error)).toBe(error);
});

test("Weir's own sentences lose only what can be nothing but a value", () => {
  const { hideInReport } = new Secrets({ "a.yaml": "a: s\nb: throttle\nc: 120000\nd: sink-down\ne: Zq7/Xj9" }, {});
  const sentence = "120000 were lost in 5 s, with throttle, then sink-down";
  expect(hideInReport(`${sentence}: Zq7/Xj9`)).toBe(`${sentence}: <secret>`);
});
