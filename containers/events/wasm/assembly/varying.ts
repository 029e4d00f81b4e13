// Finds what a shipper's envelope has anew for each event: the fraction of a second, and the name of the stream.

import { isDigit } from "./json-text";
import { GAP_DIGITS, GAP_STREAM } from "./layout";
import { addSpareGap, isStreamName, pastDigits } from "./pattern";

function bytesAt(at: usize, code: i8): v128 {
  return i8x16.eq(v128.load(at), i8x16.splat(code));
}

/** Lets those parts of this text differ. Whatever takes their place leaves JSON as it is, at any depth of encoding. */
export function addVaryingGaps(start: usize, end: usize): void {
  for (let from = start; from < end; from += 16) {
    const std = v128.and(v128.and(bytesAt(from, 115), bytesAt(from + 1, 116)), bytesAt(from + 2, 100));
    for (let found = i8x16.bitmask(v128.or(std, bytesAt(from, 46))); found !== 0; found &= found - 1) {
      const at = from + ctz(found);
      if (at + 6 > end) return;
      if (load<u8>(at) !== 46) {
        if (isStreamName(at + 3)) addSpareGap(at + 3, at + 6, GAP_STREAM);
      } else if (isDigit(at - 1) && pastDigits(at + 1) > at + 3) {
        addSpareGap(at + 1, pastDigits(at + 1), GAP_DIGITS);
      }
    }
  }
}
