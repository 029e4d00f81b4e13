import { randomBytes } from "node:crypto";
import type { Socket } from "node:net";
import { decodeMultiStream } from "@msgpack/msgpack";
import { dial } from "../../generator/dial.ts";
import { type Client, Refused, RequestSender } from "../../generator/requests.ts";
import { type Address, asLine, BATCH, type Source, type SourceSpec } from "../../generator/source.ts";
import { askForAck, entriesOf } from "./encode.ts";
import { TAG } from "./traits.ts";

/** An answer holds only an id, so a larger one is not of this protocol. */
const ANSWER_LIMITS = {
  maxStrLength: 4096,
  maxBinLength: 4096,
  maxExtLength: 4096,
  maxArrayLength: 16,
  maxMapLength: 16,
};
const WRONG_ANSWER = "a message that is not their acknowledgement";

interface Connection {
  socket: Socket;
  answers: AsyncIterator<unknown>;
}

/** It waits for as long as the connection is open, as sending the message again would make duplicates. */
async function expectAck({ answers }: Connection, id: string): Promise<void> {
  const { done, value } = await answers.next().catch((error: NodeJS.ErrnoException) => {
    // The socket's errors have a code, and the decoder's have none.
    throw error.code ? error : new Refused(WRONG_ANSWER);
  });
  if (done) throw new Error("the connection closed with no acknowledgement");
  if (Object(value).ack !== id) throw new Refused(WRONG_ANSWER);
}

function forwardClient(address: Address): Client {
  let connection: Connection | undefined;
  return {
    async request(message) {
      if (!connection?.socket.writable) {
        const socket = (await dial(address)).pause();
        connection = { socket, answers: decodeMultiStream<undefined>(socket, ANSWER_LIMITS) };
      }
      const { socket } = connection;
      const id = randomBytes(16).toString("base64");
      socket.cork();
      socket.write(message);
      socket.write(askForAck(id));
      socket.uncork();
      await expectAck(connection, id).catch((error) => {
        // On this connection, each later answer could be that of an earlier message.
        socket.destroy();
        throw error;
      });
    },
    close: () => void connection?.socket.destroySoon(),
  };
}

/** Each line is a record's `log`. A batch counts as sent once it is acknowledged. */
export function open({ source }: SourceSpec): Source {
  const wrap = (lines: Buffer) => entriesOf(source.tag ?? TAG, lines, Date.now());
  return { frame: asLine, chunk: BATCH, sender: () => new RequestSender(source, () => forwardClient(source), wrap) };
}
