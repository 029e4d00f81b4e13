import { posting } from "../../generator/posting.ts";
import type { Source, SourceSpec } from "../../generator/source.ts";
import { HTTP_PATH } from "./traits.ts";

/** NDJSON, with each event in `message`. */
export function open({ source }: SourceSpec): Source {
  const headers = { "content-type": source.contentType ?? "application/x-ndjson" };
  return { ...posting(source, source.path ?? HTTP_PATH, headers), frame: () => ['{"message":"', '"}\n'], isJson: true };
}
