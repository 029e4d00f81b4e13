import { ACCOUNT_ID, DEFAULT_REGION } from "../../containers/protocols/aws/partitions.ts";
import { NODE_NAME, OWN_NAMESPACE } from "../../containers/protocols/kubernetes/traits.ts";

/** Where a variable stands: under which key, and between which texts. */
export interface Use {
  key: string;
  before: string;
  after: string;
}

const FIRST_PORT = 8400;
/** These would send an AWS SDK to a metadata address, or to a file that the sandbox lacks. */
const CREDENTIAL_SOURCES =
  /^(AWS_(CONTAINER_|WEB_IDENTITY|EC2_METADATA|PROFILE|SHARED_CRED|CONFIG_FILE)|ECS_CONTAINER_METADATA|(HTTPS?|ALL)_PROXY$)/i;

/** By the key, for a variable that is its whole value. */
const BY_KEY: [RegExp, string][] = [
  [/level$/, "info"],
  [/^(listen|bind)$|_listen$/, "0.0.0.0"],
  [/^uri$/, "/"],
  [/scheme$/, "http"],
  [/^compress/, "gzip"],
  [/(size|buf_limit)$/, "5M"],
  [/spike.*_mib$/, "100"],
  [/_mib$/, "400"],
  [/(interval|flush|grace|wait|limit|workers|count|days|_secs)$/, "5"],
  [/^(auto_create|replace_dots|suppress_type)/, "true"],
  [
    /^(read_from|http_server|tls$|ssl$|use_|merge_log$|keep_log|logstash_format|aws_auth|skip_|trace_|health_check)|enabled$|verify|insecure/,
    "false",
  ],
];

const BY_NAME: [RegExp, string][] = [
  [/region/, DEFAULT_REGION],
  [/node_?name|host_name/, NODE_NAME],
  [/(^|_)ip\b/, "127.0.0.1"],
  [/namespace/, OWN_NAMESPACE],
  [/role_?arn|\brole\b/, `arn:aws:iam::${ACCOUNT_ID}:role/weir`],
  [/account/, ACCOUNT_ID],
];

/** The variables of a config. One that has no value gets a plausible one. */
export class Variables {
  readonly given: Record<string, string>;
  readonly madeUp: Record<string, string> = {};

  constructor(given: Record<string, string>) {
    this.given = Object.fromEntries(Object.entries(given).filter(([name]) => !CREDENTIAL_SOURCES.test(name)));
  }

  get all(): Record<string, string> {
    return { ...this.madeUp, ...this.given };
  }

  valueOf(name: string, use: Use, fallback?: string): string {
    const known = [this.given, this.madeUp].find((values) => Object.hasOwn(values, name))?.[name];
    if (fallback !== undefined) return known || fallback;
    if (known !== undefined) return known;
    this.madeUp[name] = this.#plausible(name, use);
    return this.madeUp[name];
  }

  /** Replaces each match of `pattern`, whose groups are `name` and `fallback`. A match with no name is an escaped `$`. */
  fill(text: string, key: string, pattern: RegExp): string {
    return text.replace(pattern, (match, ...rest) => {
      const [at, , { name, bare, fallback }] = rest.slice(-3);
      const use = { key, before: text.slice(0, at), after: text.slice(at + match.length) };
      return (name ?? bare) === undefined ? "$" : this.valueOf(name ?? bare, use, fallback);
    });
  }

  /** For a shipper that fills its variables in before it parses a file. */
  fillLines(text: string, pattern: RegExp): string {
    const fillLine = (line: string) => {
      const [, start = "", key = "", rest = "", end = ""] =
        /^(\s*(?:-\s+)?(?:"?([\w.-]+)"?\s*[:=]\s*)?\[?\s*["']?)(.*?)(["']?\]?,?\s*)$/.exec(line) ?? [];
      return start + this.fill(rest, key.replace(/.*\./, ""), pattern) + end;
    };
    return text.replace(/^(?![ \t]*#).*\$.*$/gm, fillLine);
  }

  #plausible(name: string, { key: typedKey, before, after }: Use): string {
    const [key, lower] = [typedKey.toLowerCase(), name.toLowerCase()];
    const word = lower.replace(/[^a-z0-9]+/g, "-").replace(/^-|-$/g, "");
    const isWhole = before === "" && after === "";
    const port = `${FIRST_PORT + Object.keys(this.madeUp).length}`;
    if (/port$/.test(lower) || (isWhole && /port$/.test(key))) return port;
    const fixed =
      BY_NAME.find(([pattern]) => pattern.test(isWhole ? `${lower} ${key}` : lower)) ??
      BY_KEY.find(([pattern]) => isWhole && pattern.test(key));
    if (fixed) return fixed[1];
    if (key === "address" && isWhole) return `0.0.0.0:${port}`;
    const isUrl = /endpoints?$|urls?$|uri$|domain$/.test(key);
    if (isUrl && before === "" && !after.startsWith(":")) return `https://${word}.weir.test:443`;
    if (/hosts?$/.test(key) || (isUrl && /^(\w+:\/\/)?$/.test(before))) return `${word}.weir.test`;
    if (before === "" && /(path|dir|directory|file|files|include|db)$/.test(key)) return `/var/lib/weir/${word}`;
    return `weir-${word}`;
  }
}
