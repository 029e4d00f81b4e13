import { type Driver, inEnvelope, withFractions } from "../../calibration/driver.ts";
import { posting } from "../../generator/posting.ts";
import { asLine } from "../../generator/source.ts";
import { destination, sinks } from "./traits.ts";

const HEADERS = { authorization: `Splunk ${destination.variables.token}` };

export const driver: Driver = ({ target, shape }) => {
  if (shape?.dialect === "raw") return { ...posting(target, "/services/collector/raw", HEADERS), frame: asLine };
  const frame = inEnvelope(shape?.envelope ?? '{"event":"@"}');
  return {
    ...posting(target, sinks["splunk-hec"].path, HEADERS, (events) => [withFractions(events)]),
    frame: () => frame,
  };
};
