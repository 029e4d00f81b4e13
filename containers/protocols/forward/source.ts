import { randomBytes } from "node:crypto";
import type { Socket } from "node:net";
import { dial } from "../../generator/dial.ts";
import { type Client, RequestSender } from "../../generator/requests.ts";
import { type Address, asLine, BATCH, type Source, type SourceSpec } from "../../generator/source.ts";
import { askForAck, entriesOf } from "./encode.ts";
import { TAG } from "./traits.ts";

/** Resolves once the server has sent the id back, and rejects if it closes first. */
function acknowledged(socket: Socket, id: string): Promise<void> {
  return new Promise((resolve, reject) => {
    let answer = "";
    const onClose = () => reject(new Error("the connection closed with no acknowledgement"));
    const onData = (chunk: Buffer) => {
      answer = answer.slice(-id.length) + chunk.toString("latin1");
      if (!answer.includes(id)) return;
      socket.off("data", onData).off("close", onClose);
      resolve();
    };
    socket.on("data", onData).once("close", onClose);
  });
}

function forwardClient(address: Address): Client {
  let socket: Socket | undefined;
  return {
    async request(message) {
      if (!socket?.writable) socket = await dial(address);
      const id = randomBytes(16).toString("base64");
      socket.cork();
      socket.write(message);
      socket.write(askForAck(id));
      socket.uncork();
      await acknowledged(socket, id);
    },
    close: () => void socket?.end(),
  };
}

/** Each line is a record's `log`. A batch counts as sent once it is acknowledged. */
export function open({ source }: SourceSpec): Source {
  const wrap = (lines: Buffer) => entriesOf(source.tag ?? TAG, lines, Date.now());
  return { frame: asLine, chunk: BATCH, sender: () => new RequestSender(source, () => forwardClient(source), wrap) };
}
