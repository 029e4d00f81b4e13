import { afterAll, vi } from "vitest";
import { thisInvocation } from "./harness/runtime/owner.ts";
import { listFolders, removeFolder } from "./harness/runtime/temp-folders.ts";

// Most test files share their process and its modules with those that come after.
afterAll(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals();
  // Vitest kills its workers, so the harness cannot remove its folder on exit.
  for (const { path, owner } of listFolders()) if (owner === thisInvocation) removeFolder(path);
});
