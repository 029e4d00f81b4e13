import type { IncomingMessage, ServerResponse } from "node:http";
import { scavengeAfter } from "../garbage.ts";
import type { Refusal } from "./refusal.ts";

const LINGER_QUIET_MS = 1000;
const LINGER_CAP_MS = 10_000;

export interface Answer {
  status: number;
  contentType: string;
  body: string | Buffer;
  headers?: Record<string, string>;
}

export function httpRefusal({ status, message }: Refusal): Answer {
  return { status, contentType: "application/json", body: JSON.stringify({ message }) };
}

const replaced = new WeakMap<IncomingMessage, Answer>();

/** The request gets this answer, whatever its sink replies. */
export const replaceAnswer = (request: IncomingMessage, answer: Answer) => void replaced.set(request, answer);

export function reply(response: ServerResponse, answer: Answer): void {
  const { status, contentType, body, headers } = replaced.get(response.req) ?? answer;
  if (status >= 400 && response.req.httpVersionMajor === 1) response.setHeader("Connection", "close");
  response.writeHead(status, {
    "Content-Type": contentType,
    "Content-Length": Buffer.byteLength(body),
    ...headers,
  });
  if (typeof body !== "string") scavengeAfter(body.length);
  if (response.req.complete) response.end(body);
  else linger(response, body);
}

/** Closing a socket with unread input resets it, and the client may lose the answer. So the rest is read and dropped. */
function linger(response: ServerResponse, body: Answer["body"]): void {
  const end = () => {
    clearTimeout(quiet);
    clearTimeout(cap);
    response.req.off("data", onData);
    response.end();
  };
  const onData = () => quiet.refresh();
  const quiet = setTimeout(end, LINGER_QUIET_MS).unref();
  const cap = setTimeout(end, LINGER_CAP_MS).unref();
  response.write(body);
  response.req.on("data", onData).once("close", end);
}
