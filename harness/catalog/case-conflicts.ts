import {
  ANY_ENDPOINT,
  DESTINATIONS,
  expandSinks,
  SINKS,
  type SinkKind,
  type SinkTraits,
  SOURCES,
  sinkTraits,
  sourceTraits,
} from "../../containers/protocols/registry.ts";
import { transformsThat, transformTraits } from "../../containers/transforms/registry.ts";
import { featuresOf, STEPS, setupsOf } from "../steps/index.ts";
import { type CaseKeys, MAIN } from "./case-keys.ts";
import { suggest } from "./suggest.ts";

const LINE_SOURCES = SOURCES.filter((name) => sourceTraits(name).sendsLines).join(" or ");
const TIME_READERS = transformsThat(({ readsTime }) => readsTime);
const LINE_JOINERS = transformsThat(({ joinsLines }) => joinsLines);
const RELOADING = transformsThat(({ reload }) => reload);
const ROUTING_SINKS = SINKS.filter((name) => sinkTraits(name).canRoute).join(" or ");

/** Keys that are valid alone but not together: the key to point at, and the message. */
export function* conflictsOf(asked: CaseKeys): Iterable<[keyof CaseKeys, string]> {
  const { events, transform, timeline = [], features = [] } = asked;
  const source = sourceTraits(asked.source);
  const sinks = [...expandSinks(asked.sink), ...(asked.otherSinks ?? [])];
  const sinkThat = (test: (sink: SinkTraits) => boolean) => sinks.find((name) => test(sinkTraits(name)));
  const { readsTime, joinsLines, parsesLines, outputs, reload } = transformTraits(transform);
  const isPlain = !transform && timeline.length === 0;

  if ((asked.sink === ANY_ENDPOINT) !== Object.hasOwn(asked.params, "endpoint")) {
    yield [
      "sink",
      `"${ANY_ENDPOINT}" and the parameter "endpoint" go together. Give both, or name one sink such as cloudwatch-put.`,
    ];
  }
  if (asked.otherSinks && asked.sink === ANY_ENDPOINT) {
    yield ["otherSinks", `"${ANY_ENDPOINT}" has a row for each endpoint already. Name one sink, or leave this out.`];
  }
  const discarding = sinkThat(({ transport }) => transport === "none");
  const isHeldBack = source.transport === "stream" || source.acknowledges;
  if (discarding && !(asked.type === "performance" && isPlain && isHeldBack)) {
    yield [
      "sink",
      `"${discarding}" scores only what the subject reads from a connection. It suits a performance case with no transform or timeline.`,
    ];
  }
  if (events?.some(({ time }) => time !== undefined) && !readsTime) {
    yield ["events", `an event's "time" needs the transform ${TIME_READERS}.`];
  }
  if (events && !(source.sendsLines && (!transform || readsTime || joinsLines))) {
    yield [
      "events",
      `a mix of events needs the source ${LINE_SOURCES}, and no transform but ${TIME_READERS} or ${LINE_JOINERS}.`,
    ];
  }
  if (Boolean(events?.some(({ trace }) => trace)) !== Boolean(joinsLines)) {
    yield [events ? "events" : "transform", `an event with "trace" and the transform ${LINE_JOINERS} go together.`];
  }
  if (events?.some(({ equal }) => equal) && sinkThat(({ dropsEqualEntries }) => !dropsEqualEntries)) {
    yield ["events", `an event's "equal" needs a sink that drops equal entries, as Loki does.`];
  }
  if (Boolean(events?.some(({ tenant }) => tenant)) !== features.includes("tenants")) {
    yield [events ? "events" : "features", `an event's "tenant" and the feature "tenants" go together.`];
  }
  if (joinsLines && source.transport !== "files") {
    yield ["transform", `"${transform}" needs a source that writes files.`];
  }
  if (Object.hasOwn(asked.params, "logFormat") && !source.lanesAreContainers) {
    yield ["params", `"logFormat" needs a source that writes containers' logs.`];
  }
  if (readsTime && sinkThat(({ storesTime }) => !storesTime)) {
    yield ["transform", `"${transform}" needs a sink that stores times: CloudWatch, OTLP, Loki or Splunk HEC.`];
  }
  if (parsesLines && !source.sendsLines) {
    yield ["transform", `this transform parses lines, so it needs the source ${LINE_SOURCES}.`];
  }
  if (outputs && sinkThat(({ canRoute }) => !canRoute)) {
    yield ["transform", `"${transform}" needs the sink ${ROUTING_SINKS}.`];
  }
  if (!source.carriesText && !isPlain) yield ["source", `"${asked.source}" takes no transform and no timeline.`];

  const sinksByOutput: Record<string, SinkKind[]> = {
    ...Object.fromEntries((outputs ?? [MAIN]).map((name) => [name, sinks])),
    ...Object.fromEntries(Object.entries(asked.extraSinks ?? {}).map(([name, sink]) => [name, [sink]])),
  };
  const sources = [asked.source, ...Object.values(asked.extraSources ?? {})];
  for (const { do: name, call, meanwhile, output } of timeline) {
    const { reads, needs, service } = STEPS[name];
    const names = Object.keys(sinksByOutput);
    if (service && !asked.needsConfig) yield ["timeline", `"${name}" is for a user's config. Add "needsConfig: true".`];
    if (output !== undefined && !names.includes(output) && !asked.needsConfig) {
      yield ["timeline", `unknown output "${output}". ${suggest(output, names)}`];
    }
    const aimedAt = names.flatMap((each) => (output === undefined || each === output ? sinksByOutput[each] : []) ?? []);
    const pairs = sources.flatMap((from) => aimedAt.map((to) => ({ from, to })));
    const unmet = needs && pairs.find(({ from, to }) => !needs.isMet(sourceTraits(from), sinkTraits(to)));
    if (unmet)
      yield ["timeline", `"${name}" needs ${needs.what}, and this case goes from ${unmet.from} to ${unmet.to}.`];
    const hasCall = (sink: SinkKind) => sinkTraits(sink).destination?.calls?.includes(call ?? "");
    if (call && !(reads.includes("call") && aimedAt.every(hasCall))) {
      const owner = DESTINATIONS.find(({ calls }) => calls?.includes(call))?.title;
      yield ["timeline", `"call" needs a ${owner} sink, and a step that refuses requests, such as "throttle".`];
    }
    if (meanwhile && !(reads.includes("meanwhile") && source.transport === "files")) {
      yield ["timeline", '"meanwhile" needs the step "restart", and a source that writes files.'];
    }
  }
  const reloads = timeline.filter((step) => step.do === "reload").length;
  if (reloads > 1 || (reloads > 0 && !reload)) {
    yield [
      "timeline",
      `a case has at most one "reload" step, with the transform ${RELOADING}: the field's value shows the reload.`,
    ];
  }
  if (features.includes("reload") !== featuresOf(timeline).includes("reload")) {
    yield ["timeline", '"features: [reload]" and a step "reload" or "sighup" go together.'];
  }
  if (featuresOf(timeline).includes("tls") && !features.includes("tls")) {
    yield ["timeline", '"renew-certificate" needs "features: [tls]".'];
  }
  if (setupsOf(timeline).includes("key-file") && setupsOf(timeline).includes("role")) {
    yield ["timeline", 'a subject takes its keys from one place, so "rotate-keys" and "renew-role" need a case each.'];
  }
  if (setupsOf(timeline).includes("state") && setupsOf(timeline).includes("small-disk")) {
    yield [
      "timeline",
      'the small disk is in memory, which no power cut can damage, so "disk-full" and "power-cut" need a case each.',
    ];
  }
  if (asked.delivery === "at-least-once" && timeline.length === 0) {
    yield ["delivery", "only a case whose timeline disturbs the run may allow duplicates."];
  }
  yield* extraConflictsOf(asked);
}

function* extraConflictsOf(asked: CaseKeys): Iterable<[keyof CaseKeys, string]> {
  const [sources, sinks] = [Object.values(asked.extraSources ?? {}), Object.values(asked.extraSinks ?? {})];
  const hasExtras = sources.length + sinks.length > 0;
  const key = sources.length > 0 ? "extraSources" : "extraSinks";
  if (hasExtras !== Boolean(asked.features?.includes("fan-out"))) {
    yield [hasExtras ? key : "features", '"extraSources" or "extraSinks", and "features: [fan-out]", go together.'];
  }
  if (!hasExtras) return;
  if (asked.transform || asked.events)
    yield [key, "a case with several inputs or outputs takes no transform and no mix."];
  if (!sourceTraits(asked.source).carriesText)
    yield ["source", `"${asked.source}" cannot be one of several inputs or outputs.`];
  const unfed = sources.find((name) => !sourceTraits(name).carriesText || sourceTraits(name).transport === "files");
  if (unfed)
    yield ["extraSources", `"${unfed}" can only be a case's "source". A further input has to take text on a port.`];
  const served =
    [asked.source, ...sources].find((name) => sourceTraits(name).server) ??
    sinks.find((name) => sinkTraits(name).server);
  if (served)
    yield [key, `"${served}" is a real server. Beside other inputs or outputs, it can only be the case's "sink".`];
  const unseen = [...expandSinks(asked.sink), ...sinks].find((name) => sinkTraits(name).transport === "none");
  if (unseen) yield [key, `"${unseen}" verifies nothing, so it cannot stand beside other inputs or outputs.`];
}
