import type { IncomingMessage } from "node:http";

/** The ids of the keys that a trial hands out. Those of a role say when they expire, so no worker has to be told. */
const ISSUED = /Credential=(weir-(?:file-key|role-key-until)-\d+)\//;
/** A request that was signed just in time may arrive a little late. */
export const EXPIRY_LEEWAY_MS = 2000;
const HOUR_MS = 3_600_000;

export const fileKeyId = (generation: number) => `weir-file-key-${generation}`;
/** NaN for any key but a role's. */
export const expiryOf = (id: string) => Number(/^weir-role-key-until-(\d+)$/.exec(id)?.[1]);

export function roleKeys(lastMs = HOUR_MS) {
  const expiresAtMs = Math.ceil((Date.now() + lastMs) / 1000) * 1000;
  return {
    AccessKeyId: `weir-role-key-until-${expiresAtMs}`,
    SecretAccessKey: "weir-dummy-secret",
    SessionToken: "weir-dummy-session",
    Expiration: new Date(expiresAtMs).toISOString().replace(/\.\d+/, ""),
  };
}

/** Which keys one output has been sent, and which of them it refuses. */
export class AccessKeys {
  /** The id that signed the latest write, if the trial handed it out. */
  latest: string | undefined;
  readonly revoked = new Set<string>();

  isRefused({ headers }: IncomingMessage): boolean {
    const [, id] = ISSUED.exec(headers.authorization ?? "") ?? [];
    if (id === undefined) return false;
    this.latest = id;
    return this.revoked.has(id) || Date.now() > expiryOf(id) + EXPIRY_LEEWAY_MS;
  }
}
