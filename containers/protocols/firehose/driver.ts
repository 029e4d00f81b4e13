import type { Driver } from "../../calibration/driver.ts";
import { streamDriver } from "../aws/stream-driver.ts";
import { destination } from "./traits.ts";

const START = `"DeliveryStreamName":"${destination.variables.stream}"`;

export const driver: Driver = (drive) =>
  streamDriver(drive, "firehose", "Firehose_20150804.PutRecordBatch", START, false);
