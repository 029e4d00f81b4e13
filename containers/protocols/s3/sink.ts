import type { Reader } from "../../receiver/reader.ts";
import { serveHttp } from "../../receiver/serving/http-server.ts";
import { batchContextOf, type Sink, type SinkContext } from "../../receiver/sink.ts";
import { Buckets } from "./buckets.ts";
import type { Contents } from "./contents.ts";
import { createS3 } from "./mock.ts";
import { ObjectReader, UNREADABLE } from "./reading/object-reader.ts";
import { UploadReader } from "./reading/upload-reader.ts";
import { destination } from "./traits.ts";

/** In a trial, each object is verified as it streams, and none is kept. */
function verifying(reader: Reader): Contents {
  return {
    upload: () => new UploadReader(reader),
    object() {
      const staged = reader.stage();
      const object = new ObjectReader(reader.entries, staged);
      return {
        content: { staged: [staged], chunks: [] },
        write: (data) => object.write(data),
        cancel: () => object.cancel(),
        async end() {
          if (!(await object.end())) staged.refuse(UNREADABLE);
        },
      };
    },
  };
}

export function open(context: SinkContext): Sink {
  const buckets = new Buckets(context.output.acceptsAnyName !== undefined);
  buckets.create(destination.variables.bucket);
  const { reader, nextFault, tls } = context;
  const handle = createS3({ ...batchContextOf(context), nextFault, buckets, contents: verifying(reader) });
  return { serve: serveHttp(handle, tls), handle };
}
