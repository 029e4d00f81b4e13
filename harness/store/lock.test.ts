import { readdirSync, rmSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { folderWith } from "../catalog/testing/files.ts";
import { withLock } from "./lock.ts";

test("waits for another invocation's lock, and takes it over once it is stale", async () => {
  const folder = folderWith({ "ship.json.lock-killed": "", "other.json.lock-held": "" });
  const work = vi.fn(() => "saved");
  const saving = withLock(join(folder, "ship.json"), work);
  expect(work).not.toHaveBeenCalled();
  utimesSync(join(folder, "ship.json.lock-killed"), 0, 0);
  expect(await saving).toBe("saved");
  expect(readdirSync(folder)).toEqual(["other.json.lock-held"]);
});

test("a holder learns that its lock was taken over", async () => {
  const folder = folderWith();
  const saving = withLock(join(folder, "ship.json"), (checkHeld) => {
    for (const name of readdirSync(folder)) rmSync(join(folder, name));
    checkHeld();
  });
  await expect(saving).rejects.toThrow(/another invocation took the lock/);
});
