// The call Produce, in every version that Kafka 4 takes.

import { API, Decoder, Encoder } from "./wire.ts";

const [FIRST_WITH_LOG_START, FIRST_WITH_MESSAGES, FIRST_FLEXIBLE, FIRST_WITH_IDS] = [5, 8, 9, 13];
const UUID_BYTES = 16;

export interface Produce {
  version: number;
  correlation: number;
  acks: number;
  /** `topic` is its name or its id, as it was sent. */
  topics: { topic: Buffer; partitions: { index: number; records: Buffer }[] }[];
}

export const isProduce = (frame: Buffer) => frame.length >= 6 && frame.readInt16BE(4) === API.produce;

function readTopic(decoder: Decoder, version: number): Buffer {
  const start = decoder.at;
  if (version >= FIRST_WITH_IDS) decoder.take(UUID_BYTES);
  else decoder.string();
  return decoder.bytes.subarray(start, decoder.at);
}

export function readProduce(frame: Buffer): Produce {
  const decoder = new Decoder(frame.subarray(6));
  const [version, correlation] = [decoder.int16(), decoder.int32(), decoder.string()];
  decoder.isFlexible = version >= FIRST_FLEXIBLE;
  decoder.skipTags();
  const [, acks] = [decoder.string(), decoder.int16(), decoder.int32()];
  const topics = decoder.structures(() => ({
    topic: readTopic(decoder, version),
    partitions: decoder.structures(() => ({ index: decoder.int32(), records: decoder.blob() })),
  }));
  return { version, correlation, acks, topics };
}

/** Of each partition in the broker's answer: its error, and the first offset that its batch got. */
export function readOutcomes(frame: Buffer, version: number) {
  const decoder = new Decoder(frame);
  decoder.take(8);
  decoder.isFlexible = version >= FIRST_FLEXIBLE;
  decoder.skipTags();
  const topics = decoder.structures(() => {
    readTopic(decoder, version);
    return decoder.structures(() => {
      const outcome = { index: decoder.int32(), error: decoder.int16(), offset: decoder.int64() };
      decoder.take(version >= FIRST_WITH_LOG_START ? 16 : 8);
      if (version < FIRST_WITH_MESSAGES) return outcome;
      decoder.structures(() => [decoder.int32(), decoder.string()]);
      decoder.string();
      return outcome;
    });
  });
  return { topics, throttleAt: decoder.at };
}

/** An answer that gives every partition this error. */
export function refuseAll({ version, correlation, topics }: Produce, error: number): Buffer {
  const out = new Encoder(version >= FIRST_FLEXIBLE).int(4, correlation).noTags();
  out.structures(topics, ({ topic, partitions }) =>
    out.raw(topic).structures(partitions, ({ index }) => {
      out.int(4, index).int(2, error).int(8, -1).int(8, -1);
      if (version >= FIRST_WITH_LOG_START) out.int(8, -1);
      if (version >= FIRST_WITH_MESSAGES) out.structures([], () => {}).string(null);
    }),
  );
  return out.int(4, 0).noTags().frame();
}
