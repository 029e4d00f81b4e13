// What the records of a survey show of one input's routes.
import type { Marker } from "../../../containers/events/marker.ts";
import { makePayload } from "../../../containers/events/payload.ts";
import { slotOf } from "../../../containers/events/sample-forms.ts";
import { sinkTraits } from "../../../containers/protocols/registry.ts";
import type { KeptRecord } from "../../../containers/receiver/kept-records.ts";
import { payloadOf } from "../../plan/payload.ts";
import { inputsByLane, type Route } from "../../plan/pipeline.ts";
import type { Trial } from "../../plan/trial.ts";
import { groupBy } from "../../results/group-by.ts";
import { markersIn, parsedJson, textsIn } from "./records.ts";
import type { Watched } from "./watch.ts";

export interface SeenRoute extends Route {
  /** Several lines are joined into one record. */
  isJoined: boolean;
  /** The groups of places that its events are stored in, at a sink that has places. */
  groups: string[];
  /** An event is stored in more than one of those. */
  hasCopies: boolean;
}

interface Arrival {
  marker: Marker;
  record: KeptRecord;
  isJoined: boolean;
}

const groupOf = ({ record }: Arrival) => record.place?.split(":")[0];

/** The first text that holds the marker, and is no JSON. */
const textAround = ({ marker, record }: Pick<Arrival, "marker" | "record">) =>
  textsIn(record).find((text) => text.includes(marker.text) && !parsedJson(text)) ?? "";

/** The routes of all inputs of the trial. */
export function routesIn(trial: Trial, { records, reports }: Watched): SeenRoute[] {
  const { pipeline, sample, load } = trial;
  const payload = makePayload(payloadOf(trial, Date.now()));
  const byLane = inputsByLane(pipeline);
  const isEvent = ({ marker }: Arrival) => payload.forms[marker.form]?.role === "event";

  function routeOf(arrivals: Arrival[], index: number): SeenRoute {
    const input = byLane[(arrivals[0] as Arrival).marker.lane]?.name as string;
    const events = arrivals.filter(isEvent);
    const distinct = groupBy(events, ({ marker }) => marker.text);
    const { deliveredByLane = [] } = reports[index]?.balance ?? {};
    const intact = deliveredByLane.reduce((sum, count, lane) => sum + (byLane[lane]?.name === input ? count : 0), 0);
    const isJoined = arrivals.some((arrival) => arrival.isJoined);
    const isLonger = !sample && !isJoined && events.every((event) => textAround(event).length > load.eventBytes);
    const lines = [...new Set(arrivals.map(({ marker }) => slotOf(payload, marker.lane, marker.number)))];
    return {
      input,
      output: pipeline.outputs[index]?.name as string,
      mayChange: intact < distinct.length ? (isLonger ? "around" : true) : undefined,
      lines: sample && lines.length < sample.length ? lines.sort((a, b) => a - b) : undefined,
      isJoined,
      groups: [...new Set(arrivals.flatMap((arrival) => groupOf(arrival) ?? []))],
      hasCopies: distinct.some((copies) => new Set(copies.map(groupOf)).size > 1),
    };
  }

  return pipeline.outputs.flatMap(({ sink }, index) => {
    const arrivals = (records[index] ?? []).flatMap((record) => {
      const markers = markersIn(record).filter(({ lane }) => byLane[lane]);
      // Where a value may wrap a batch, only lines in one text are joined.
      const holdsSeveral = (text: string) => !parsedJson(text) && markersIn({ value: text }).length > 1;
      const isJoined = markers.length > 1 && (!sinkTraits(sink).takesEnvelopes || textsIn(record).some(holdsSeveral));
      return markers.map((marker) => ({ marker, record, isJoined }));
    });
    return groupBy(arrivals, ({ marker }) => `${byLane[marker.lane]?.name}`).map((own) => routeOf(own, index));
  });
}
