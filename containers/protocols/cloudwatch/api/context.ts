import type { Account } from "../account.ts";
import type { EventStore } from "./store.ts";

/** What a call works on. A trial keeps no events, and so has no store. */
export interface Context {
  account: Account;
  store: EventStore | undefined;
  /** The caller's, for the ARNs in an answer. Every region sees the same groups. */
  region: string;
}
