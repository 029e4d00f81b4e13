// What the shippers' lists of cures share.
import type { Symptom } from "./config.ts";
import type { Cure, Setting } from "./setting.ts";
import { valueAt } from "./values.ts";

const REFUSALS = ["throttle", "error-500", "error-503", "expired-credentials", "partial-failure", "delete-stream"];
const CUT_OFF = [
  "reset",
  "disconnect",
  "hang",
  "slow",
  "sink-down",
  "idle-close",
  "idle-forget",
  "address-change",
  "dns-down",
];
/** After these, events have to be sent again. */
export const RETRIED = [...REFUSALS, ...CUT_OFF, "proxy-error", "renew-role", "renew-certificate"];
/** In these, events pile up. */
export const BACKLOGS = ["sink-down", "throttle"];
export const STOPS = ["restart", "kill", "crash", "power-cut", "sighup"];
export const LONG_LINES = ["oversize", "long", "large", "invalid-utf8"];

export const COSTS_NOTHING = "No more memory or disk.";

/** A cure, if the failure came `after` one of these steps and there is something to set. */
export function cureIf({ triggers }: Symptom, after: string[], cure: Cure): Cure[] {
  return cure.settings.length > 0 && triggers.some((name) => after.includes(name)) ? [cure] : [];
}

/** The settings, and with them those that only they need. */
export const withNeeds = (settings: Setting[], needs: Setting[]) =>
  settings.length > 0 ? [...needs, ...settings] : [];

/** The file that has most of a setting's path. */
export function ownerOf<File extends { data: unknown }>(files: [File, ...File[]], path: string[]): File {
  const depthIn = ({ data }: File) =>
    path.filter((_, index) => valueAt(data, ...path.slice(0, index + 1)) !== undefined).length;
  return files.reduce((best, next) => (depthIn(next) > depthIn(best) ? next : best));
}
