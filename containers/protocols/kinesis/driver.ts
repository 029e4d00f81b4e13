import type { Driver } from "../../calibration/driver.ts";
import { streamDriver } from "../aws/stream-driver.ts";
import { destination } from "./traits.ts";

const START = `"StreamName":"${destination.variables.stream}"`;

export const driver: Driver = (drive) => streamDriver(drive, "kinesis", "Kinesis_20131202.PutRecords", START, true);
