import type { RequestListener } from "node:http";
import { roleKeys } from "./access-keys.ts";
import { reply } from "./errors.ts";

/**
 * The endpoint from which a task of ECS gets its keys. SDKs ask it just before the instance metadata service, so a subject
 * that has found no keys elsewhere never goes on to that.
 */
export function open({ keysLastMs }: { keysLastMs?: number | undefined }): RequestListener {
  return (_, response) => {
    const { SessionToken: Token, ...keys } = roleKeys(keysLastMs);
    reply(response, { status: 200, contentType: "application/json", body: JSON.stringify({ ...keys, Token }) });
  };
}
