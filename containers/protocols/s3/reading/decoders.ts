import { finished } from "node:stream/promises";
import { createUnzip } from "node:zlib";
import { ZSTDDecoder } from "zstddec/stream";
import { compressionAt } from "../../records/compression.ts";

/** Decompresses as the data comes. `write` and `end` fail for data that is not valid, and for what `onText` throws. */
export interface Decoder {
  write(data: Buffer): unknown;
  end(): unknown;
  cancel(): void;
}

type OnText = (text: Buffer) => void;

const zstd = new ZSTDDecoder();
await zstd.init();

function zipDecoder(onText: OnText): Decoder {
  const stream = createUnzip({ chunkSize: 256 * 1024 }).on("data", (text) => {
    try {
      onText(text);
    } catch (error) {
      stream.destroy(error as Error);
    }
  });
  const ended = finished(stream);
  let wake = () => {};
  ended.catch(() => wake());
  return {
    async write(data) {
      await new Promise<void>((written) => {
        wake = written;
        stream.write(data, () => written());
      });
      if (stream.errored) throw stream.errored;
    },
    end() {
      stream.end();
      return ended;
    },
    cancel: () => void stream.destroy(),
  };
}

/** The library pulls its input, so it is run only until it has taken the last piece that is there. */
function zstdDecoder(onText: OnText): Decoder {
  const waiting: Buffer[] = [];
  function* input() {
    for (let next = waiting.shift(); next; next = waiting.shift()) yield next;
  }
  const output = zstd.decodeStreaming(input());
  const run = (goOn: () => boolean, take: OnText) => {
    // It reports no error, but makes no progress after one.
    for (let idle = 0; goOn(); ) {
      const before = waiting.length;
      const { done, value } = output.next();
      if (done) return;
      idle = value.length > 0 || waiting.length < before ? 0 : idle + 1;
      if (idle > 8) throw new Error("The data is not valid zstd.");
      take(Buffer.from(value.buffer, value.byteOffset, value.length));
    }
  };
  return {
    write(data) {
      if (data.length > 0) waiting.push(data);
      run(() => waiting.length > 0, onText);
    },
    end: () => run(() => true, onText),
    cancel() {
      // It frees its memory only at the end of its input.
      waiting.length = 0;
      let left = 64;
      try {
        run(
          () => left-- > 0,
          () => {},
        );
      } catch {
        // The data is not wanted.
      }
    },
  };
}

/** For data that begins with these bytes. */
export function decoderFor(start: Buffer, onText: OnText): Decoder {
  const compression = compressionAt(start);
  if (compression) return (compression === "zstd" ? zstdDecoder : zipDecoder)(onText);
  return { write: onText, end() {}, cancel() {} };
}
