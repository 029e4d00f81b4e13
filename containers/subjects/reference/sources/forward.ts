import { createServer, type Socket } from "node:net";
import { decodeMultiStream, encode } from "@msgpack/msgpack";
import { LINE_KEY } from "../../../protocols/forward/traits.ts";
import type { Deliver, SourceConfig, Stop } from "../config.ts";

/** In the protocol's Forward mode. */
type Message = [tag: string, entries: [time: unknown, record: Record<string, string>][], options: { chunk: string }];

export function listenForMessages({ host, port }: SourceConfig, deliver: Deliver): Stop {
  const unanswered = new Set<Promise<unknown>>();

  async function answer(socket: Socket, [, entries, { chunk }]: Message): Promise<void> {
    await deliver(entries.map(([, record]) => record[LINE_KEY] as string));
    await new Promise((resolve) => socket.write(encode({ ack: chunk }), resolve));
  }

  async function read(socket: Socket): Promise<void> {
    for await (const message of decodeMultiStream(socket)) {
      // The sender keeps what is not acknowledged.
      if (!server.listening) return;
      const answered = answer(socket, message as Message);
      unanswered.add(answered);
      await answered.finally(() => unanswered.delete(answered));
    }
  }

  const server = createServer({ noDelay: true }, (socket) =>
    read(socket).catch((error) => console.error(String(error))),
  ).listen(Number(port), host);
  return () => {
    server.close();
    return Promise.allSettled(unanswered);
  };
}
