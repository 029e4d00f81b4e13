import { type Driver, inEnvelope, withFractions } from "../../calibration/driver.ts";
import { posting } from "../../generator/posting.ts";
import { destination, sinks } from "./traits.ts";

const ACTION = JSON.stringify({ create: { _index: destination.variables.index } });

export const driver: Driver = ({ target, shape }) => {
  const [before, after] = inEnvelope(shape?.envelope ?? '{"message":"@"}');
  const headers = { "content-type": "application/x-ndjson" };
  return {
    ...posting(target, sinks.opensearch.path, headers, (events) => [withFractions(events)]),
    frame: () => [`${ACTION}\n${before}`, `${after}\n`],
  };
};
