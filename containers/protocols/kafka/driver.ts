import { type Driver, inEnvelope } from "../../calibration/driver.ts";
import { BATCH } from "../../generator/source.ts";
import { TopicSender } from "./source.ts";
import { TOPICS } from "./traits.ts";

export const driver: Driver = ({ target, shape }) => {
  const [before, after] = inEnvelope(shape?.envelope ?? "@");
  return {
    chunk: BATCH,
    frame: () => [before, `${after}\n`],
    sender: (lane) => new TopicSender(target, TOPICS.sink, lane),
  };
};
