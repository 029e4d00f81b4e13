import type { Account } from "./account.ts";
import { nameIn } from "./api/names.ts";
import type { AccountView } from "./endpoint.ts";

/** An account in which every group and stream is there, and every token is right. */
export const ANY_NAME_ACCOUNT: AccountView = {
  takesAnyToken: true,
  groups: { get: () => ({ bearerEnabled: true, streams: { has: () => true } }) },
};

/** Makes the group that a call names, unless the call itself does. */
export function addNamedGroup(account: Account, call: string, input: unknown): void {
  const { logGroupName, logGroupIdentifier, logGroupNamePrefix, logGroupIdentifiers, resourceArn } = Object(input);
  if (call === "CreateLogGroup") return;
  for (const named of [logGroupName, logGroupIdentifier, logGroupNamePrefix, logGroupIdentifiers, resourceArn].flat()) {
    const name = typeof named === "string" && nameIn(named);
    if (name && !account.groups.has(name)) account.addGroup(name, { bearerEnabled: true });
  }
}
