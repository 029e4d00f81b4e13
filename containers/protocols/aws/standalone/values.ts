import { UsageError } from "../../../common/errors.ts";
import { type Parser, parseNumber, parseShare, parseSize, parseWait, within } from "../../../common/units.ts";

/** Makes a parser of a flag's value, which rounds it and says what was expected. */
function flagValue(parse: Parser<number>, expected: string): Parser<number> {
  return (text) => {
    try {
      return Math.round(parse(text.toLowerCase()));
    } catch (error) {
      throw error instanceof UsageError ? new UsageError(`It must be ${expected}.`) : error;
    }
  };
}

/** Shares are whole numbers, so that they add up exactly. This one is 100%. */
export const ALL = 1_000_000;

export const share = flagValue((text) => parseShare(text) * ALL, "a share from 0% to 100%, such as 10% or 0.1");
export const durationMs = flagValue(parseWait, "a duration of up to 24h with its unit, such as 50ms, 2s or 1min");
export const sizeBytes = flagValue(
  within(parseSize, "1KiB", Number.MAX_SAFE_INTEGER),
  "a size of 1KiB or more, such as 64MiB or 1g",
);
export const perSecond = flagValue(within(parseNumber, 1, 1_000_000), "a number of requests a second, such as 5000");

export function port(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new UsageError("It must be a port from 1 to 65535, or 0 for any free one.");
}

export function word(text: string): string {
  if (/^[!-~]+$/.test(text)) return text;
  throw new UsageError("It must be ASCII text without spaces, and not empty.");
}
