// Stands in for the parsers.conf of the official image: parsers of the same names, which give the same fields.

const ISO_TIME = "%Y-%m-%dT%H:%M:%S.%L%z";
const ACCESS_TIME = "%d/%b/%Y:%H:%M:%S %z";
const PROGRAM = String.raw`(?<ident>[^\s\[:]+)(?:\[(?<pid>\d+)\])?: ?(?<message>.*)$`;
const BSD_TIME = String.raw`(?<time>\w{3} +\d+ [\d:]{8})`;
const accessLog = (client: string) =>
  String.raw`^${client} (?<user>\S+) \[(?<time>[^\]]+)\] "(?<method>\w+) (?<path>\S+)[^"]*" (?<code>\d+) (?<size>\S+)(?: "(?<referer>[^"]*)" "(?<agent>[^"]*)")?`;
const timed = (format: string) => ({ time_key: "time", time_format: format });
const kept = (format: string) => ({ ...timed(format), time_keep: "on" });

const PARSERS: Record<string, Record<string, string>> = {
  json: { format: "json", ...timed(ACCESS_TIME) },
  docker: { format: "json", ...kept("%Y-%m-%dT%H:%M:%S.%L") },
  logfmt: { format: "logfmt" },
  cri: { regex: String.raw`^(?<time>\S+) (?<stream>std(?:out|err)) (?<logtag>\w+) (?<message>.*)$`, ...kept(ISO_TIME) },
  "syslog-rfc5424": {
    regex: String.raw`^<(?<pri>\d+)>1 (?<time>\S+) (?<host>\S+) (?<ident>\S+) (?<pid>\S+) (?<msgid>\S+) (?<extradata>-|\[.*\]) (?<message>.+)$`,
    ...kept(ISO_TIME),
  },
  "syslog-rfc3164": { regex: String.raw`^<(?<pri>\d+)>${BSD_TIME} (?<host>\S+) ${PROGRAM}`, ...kept("%b %d %H:%M:%S") },
  "syslog-rfc3164-local": { regex: String.raw`^<(?<pri>\d+)>${BSD_TIME} ${PROGRAM}`, ...kept("%b %d %H:%M:%S") },
  nginx: { regex: accessLog(String.raw`(?<remote>\S+) (?<host>\S+)`), ...timed(ACCESS_TIME) },
  apache: { regex: accessLog(String.raw`(?<host>\S+) \S+`), ...timed(ACCESS_TIME) },
  apache2: { regex: accessLog(String.raw`(?<host>\S+) \S+`), ...timed(ACCESS_TIME) },
};

export const STOCK_PARSERS = Object.entries(PARSERS)
  .map(([name, values]) => Object.entries({ name, format: "regex", ...values }))
  .map((entries) => `[PARSER]\n${entries.map(([key, value]) => `    ${key} ${value}\n`).join("")}`)
  .join("\n");
