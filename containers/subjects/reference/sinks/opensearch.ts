import { randomBytes } from "node:crypto";
import type { Config, Output } from "../config.ts";
import { batchingSink } from "./batching.ts";
import { httpClient } from "./post.ts";
import { persist } from "./retry.ts";

const HEADERS = { "content-type": "application/x-ndjson" };

/** Each document has an id of its own, so a resend is safe. A batch that is too large is halved. */
export async function open({ sink }: Config): Promise<Output> {
  const client = await httpClient(sink);
  const run = randomBytes(6).toString("hex");
  let ids = 0;

  function send(batch: string[]): Promise<void> {
    let actions = batch;
    return persist(async () => {
      const { status, answer } = await client(sink.path, HEADERS, actions.join(""));
      if (status === 413) {
        const half = actions.length >> 1;
        if (half > 0) for (const part of [actions.slice(0, half), actions.slice(half)]) await send(part);
        return true;
      }
      if (status !== 200) throw new Error(`status ${status}: ${answer}`);
      const items: { create: { status: number } }[] = answer.includes('"errors":false') ? [] : JSON.parse(answer).items;
      const mayRetry = (status = 0) => status === 429 || status >= 500;
      actions = actions.filter((_, index) => mayRetry(items[index]?.create.status));
      return actions.length === 0;
    });
  }

  return batchingSink(sink, {
    mostItems: 2000,
    mostBytes: 2 ** 22,
    wrap(line) {
      const action = `{"create":{"_index":"${sink.destination.index}","_id":"${run}${ids++}"}}\n{"message":${JSON.stringify(line)}}\n`;
      return [action, action.length];
    },
    send,
  });
}
