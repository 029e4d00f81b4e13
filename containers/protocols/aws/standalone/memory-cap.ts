import { getHeapStatistics } from "node:v8";
import { memoryLimitBytes } from "../../../common/memory.ts";
import type { Flags } from "./flags.ts";

const USUAL_BYTES = 256 * 2 ** 20;

/** The other half is for requests, pages and garbage. */
export const mostCapBytes = () => getHeapStatistics().heap_size_limit / 2;

export function memoryCapOf({ memoryCap }: Flags): number {
  return memoryCap ?? Math.min(USUAL_BYTES, mostCapBytes() / 2, memoryLimitBytes() / 16);
}
