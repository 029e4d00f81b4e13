import { createHash } from "node:crypto";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith } from "../../catalog/testing/files.ts";
import { cachedHash, hashFile } from "./digest.ts";

test.for([0, 3, 2 ** 24 - 1, 2 ** 24])(
  "a file of %i bytes has one hash, however it is read",
  async (bytes, { signal }) => {
    vi.stubEnv("WEIR_CACHE_DIR", folderWith());
    const file = join(folderWith({ program: "x".repeat(bytes) }), "program");
    const streamed = await hashFile(file, signal);
    expect(streamed).toMatch(/^[0-9a-f]{64}$/);
    expect(streamed).toBe(createHash("sha256").update("x".repeat(bytes)).digest("hex"));
    expect([await cachedHash(file, signal), await cachedHash(file, signal)]).toEqual([streamed, streamed]);
  },
);
