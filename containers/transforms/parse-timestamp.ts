import type { TransformDeclaration } from "./transform.ts";

/** Each event states a time, and has to be stored under it. */
export const parseTimestamp: TransformDeclaration = { readsTime: true };
