import { readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import type { SinkConfig } from "../config.ts";
import { persist } from "./retry.ts";

type Headers = Record<string, string>;

/** Makes requests on up to `parallel` connections. One rejects if the sink is silent for `timeoutMs`. */
export async function httpClient({ url, parallel, timeoutMs, caFile }: SinkConfig) {
  const { Agent, request } = await (url.startsWith("https:") ? import("node:https") : import("node:http"));
  const agent = new Agent({ keepAlive: true, maxSockets: parallel });
  return async (path: string, headers: Headers, body: string | Buffer, method = "POST") => {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      const trust = caFile ? { ca: readFileSync(caFile) } : {};
      const sending = request(url, { method, path, headers, agent, timeout: timeoutMs, ...trust }, resolve);
      sending.on("error", reject).on("timeout", () => sending.destroy(new Error(`no answer in ${timeoutMs} ms`)));
      sending.end(body);
    });
    return { status: response.statusCode ?? 0, headers: response.headers, answer: await text(response) };
  };
}

export type HttpClient = Awaited<ReturnType<typeof httpClient>>;

/** Posts a body until it is stored, or refused for what it holds. Returns the last status. `onMissing` may create a missing destination. */
export function poster(client: HttpClient, path: string) {
  return async (
    body: string | Buffer,
    headers: () => Headers | Promise<Headers>,
    onMissing?: () => Promise<unknown>,
  ) => {
    let last = 0;
    await persist(async () => {
      const { status, answer } = await client(path, await headers(), body);
      last = status;
      if (status === 200) return true;
      console.error(`status ${status}: ${answer}`);
      if (status === 404 || answer.includes("ResourceNotFoundException")) await onMissing?.();
      // PutLogEvents answers 400 to errors that pass, too.
      return status === 413 || (status === 400 && !/(Throttling|ExpiredToken|ResourceNotFound)Exception/.test(answer));
    });
    return last;
  };
}
