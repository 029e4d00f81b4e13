import { Refusal } from "../../receiver/serving/refusal.ts";
import type { Destination, GroupView, Write } from "./endpoint.ts";

const NOT_FOUND = { type: "ResourceNotFoundException" };

/** Reads the group and the stream from the headers or, where the endpoint takes them there, the query. */
export function readDestination(request: Write["request"], query?: URLSearchParams): Destination {
  const read = (header: string, parameter: string): string => {
    const given = [...(request.headersDistinct[header] ?? []), ...(query?.getAll(parameter) ?? [])];
    if (given.length === 1 && given[0]) return given[0];
    const ways = query ? `the header ${header} or the query parameter ${parameter}` : `the header ${header}`;
    throw new Refusal(400, "destination", `Give ${ways}: ${given.length > 1 ? "only once" : "it is required"}.`);
  };
  return { group: read("x-aws-log-group", "logGroup"), stream: read("x-aws-log-stream", "logStream") };
}

export function noSuchGroup(): Refusal {
  return new Refusal(404, "noSuchGroup", "The specified log group does not exist.", NOT_FOUND);
}

export function noSuchStream(): Refusal {
  return new Refusal(404, "noSuchStream", "The specified log stream does not exist.", NOT_FOUND);
}

/** Returns the group, if this write may go to it. */
export function checkDestination({ group, stream }: Destination, { account, bearer }: Write): GroupView {
  const found = account.groups.get(group);
  if (!found) throw noSuchGroup();
  if (bearer && !found.bearerEnabled) {
    const message = `This operation is not supported for log group: ${group}`;
    throw new Refusal(403, "bearerDisabled", message, { type: "AccessDeniedException" });
  }
  if (!found.streams.has(stream)) throw noSuchStream();
  return found;
}

/** Where a trial's events belong. With no stream, each lane needs one of its own. */
export type Expected = { group: string; stream: string | undefined };

/** Nobody looks for events in another group. Many shippers name streams of their own, so that is only noted. */
export function compareDestination(expected: Expected, given: Destination, { entries, observer }: Write): void {
  const inGroup = ({ group }: Expected) => `stored in the log group ${JSON.stringify(group)}`;
  if (given.group !== expected.group) entries.misdirected = { expected: inGroup(expected), received: inGroup(given) };
  else if (expected.stream === undefined) entries.isPlacePerLane = true;
  else if (given.stream !== expected.stream) observer.note("otherStream");
}

/** Neither name may hold a colon. */
export const placeOf = ({ group, stream }: Destination) => `${group}:${stream}`;
