import type { FormatName, Subject } from "../catalog/subject-schema.ts";
import type { Format } from "./config.ts";
import { format as fluentBit } from "./fluent-bit/index.ts";
import { format as fluentd } from "./fluentd/index.ts";
import { format as collector } from "./otel-collector/index.ts";
import { formatByPatterns } from "./patterns/index.ts";
import { format as telegraf } from "./telegraf/index.ts";
import { format as tenzir } from "./tenzir/index.ts";
import { format as vector } from "./vector/index.ts";

const FORMATS: Record<FormatName, Format> = {
  "fluent-bit": fluentBit,
  "otel-collector": collector,
  vector,
  fluentd,
  telegraf,
  tenzir,
};

export const formatOf = (subject: Subject): Format =>
  subject.check?.format ? FORMATS[subject.check.format] : formatByPatterns(subject);
