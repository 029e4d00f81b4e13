import { REGION } from "../../containers/protocols/aws/partitions.ts";
import type { Setting } from "./config-values.ts";

/** The words that shippers' messages and settings are made of. To hide one would garble an error, and keep no secret. */
const COMMON_WORDS = new Set(
  `accept access add address after agent all allowed already amazon amazonaws an and any api app application are argument
  array as at attempt attribute attributes auth authentication authorization auto available aws backoff bad basic batch be
  bearer because been before beginning bind bit block body bool boolean buffer but by byte bytes call can cannot cert
  certificate channel character check chunk class client close closed cloudwatch cluster code collector column com command
  component compress compression config configuration connect connection container containers content context could count
  create created credential credentials cri critical data date debug decode decoding default defined delete denied
  destination did directory disabled disk dns do docker docs does down drop dropped duration each else empty enabled
  encode encoding end endpoint engine entry env environment eof err error errors event events exist exists exit expected
  expired exporter exporters expression extension fail failed failure false fatal field fields file files filesystem
  filter find first float flush fluent fluentd for format forward found from full function get given got group grpc gzip
  handshake has have head header headers help here hint host hostname http https id if in include index info init
  initialization input inputs instance instead int integer internal into invalid io ip is it its job json key keys kind
  kube kubernetes label last length let level limit line lines list listen listening load loading local localhost log
  logging logs long lookup lua main map mapping match max memory message messages method metric metrics min missing mode
  module more msg must name named names namespace ndjson net network new next nil no node none not note null number
  object of off offset ok old on one only open operator option or org otel otlp out output outputs panic parameter parse
  parser parsers parsing pass passwd password path pattern payload permission pid pipeline pipelines plugin plugins pod
  pods port post process processor processors properties property protocol proxy put queue range rate raw read reading
  reason receive received receiver receivers record records refused regex region reload remote request requests required
  reset resolve resource response retries retry retrying return role route run running schema second seconds secret
  section see send sending sent server service set setting should shutdown signal sink sinks size socket source sources
  ssl start started starting state status stderr stdout stop stopped storage stream string success such support supported
  syntax syslog system table tag tail target task tcp telegraf tenzir text than that the then there this time timed
  timeout timestamp tls to token too trace transform true try type udp unable unauthorized undefined unexpected unix
  unknown unsupported up uri url usage use used user username using valid value values var variable vector version wait
  warn warning was when while will with without worker workers write writing yaml yes zstd`.split(/\s+/),
);

/** Under such a key, nothing is harmless. */
const SECRET_KEY = /pass|pwd|secret|token|credential|auth|key(?![a-z])|(?<![a-z])pin(?![a-z])/i;
/** Its value names a plugin, a format or another part of the config. */
const NAMING_KEY =
  /^@?(name|type|alias|tag|match|label|filter|buffer|inputs|receivers|processors|exporters|extensions|codec|.*parser|.*format)$/i;
const QUANTITY_KEY =
  /(?<![a-z])(ports?|size|limit|flush|grace|timeout|interval|wait|retry|retries|workers|threads|parallel|count|max|min|num|bytes|chunks|days|secs?|seconds|ms)(?![a-z])/i;

const COMPONENT = /^(?=.{1,40}$)[a-z]+\d{0,4}[a-z]?([_./-](\*+|[a-z]+\d{0,2}))*$/;
const QUANTITY = /^\d[\d_.]*$/;
const SHAPES = [
  /^[\d.]{1,6} ?(ms|s|sec|m|min|h|d|[kmg]i?b?)$/i,
  /^([a-z]+:\/\/)?(0\.0\.0\.0|127\.0\.0\.1|localhost|\[::1?\]|(?=:))(:\d{1,5})?\/?$/,
  new RegExp(String.raw`^(${REGION.source}|(https://)?(logs|sts)\.${REGION.source}\.amazonaws\.com/?)$`),
  /^\*+$/,
];
/** Harmless under any key, as they only say where a value is. */
const REFERENCES = [
  /^\$\{(env:)?\w+\}$/,
  /^\/(var|etc|tmp|opt|run|srv|usr|mnt|dev|proc)\/[\w./*-]*$/,
  /^[\w./*-]+\.(conf|ya?ml|toml|json|lua|vrl|tql|pem|crt|db|log)$/,
];

/** Whether a word, in lower case, says too little to give a secret away. */
export const isCommonWord = (word: string) => COMMON_WORDS.has(word) || /^(.|\d\d)$/u.test(word);

export const namesComponent = ({ key, value }: Setting) => NAMING_KEY.test(key) && COMPONENT.test(value);

export function isHarmless(setting: Setting): boolean {
  const { key, value } = setting;
  if (value === "" || REFERENCES.some((shape) => shape.test(value))) return true;
  if (SECRET_KEY.test(key)) return /^(true|false|on|off)$/i.test(value);
  return (
    COMMON_WORDS.has(value.toLowerCase()) ||
    SHAPES.some((shape) => shape.test(value)) ||
    namesComponent(setting) ||
    (QUANTITY_KEY.test(key) && QUANTITY.test(value))
  );
}
