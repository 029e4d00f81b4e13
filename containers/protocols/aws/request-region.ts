import type { IncomingMessage } from "node:http";
import { DEFAULT_REGION, REGION } from "./partitions.ts";

const SIGNED_REGION = /Credential=[^/,\s]+\/\d{8}\/([\w-]+)\//;

/** The region that a request is signed for. An unsigned one, such as AssumeRoleWithWebIdentity, has only its host name. */
export function regionOf({ headers }: IncomingMessage): string {
  return headers.authorization?.match(SIGNED_REGION)?.[1] ?? headers.host?.match(REGION)?.[0] ?? DEFAULT_REGION;
}
