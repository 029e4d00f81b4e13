// Decodes base64 a vector at a time, by the method of Muła and Lemire (2018).

/** Decodes from `from` to `to` until a byte that is not of the alphabet, and returns that byte's address. */
export function decodeBase64(from: usize, to: usize): usize {
  const byLow = i8x16(21, 17, 17, 17, 17, 17, 17, 17, 17, 17, 19, 26, 27, 27, 27, 26);
  const byHigh = i8x16(16, 16, 1, 2, 4, 8, 4, 8, 16, 16, 16, 16, 16, 16, 16, 16);
  const offsets = i8x16(0, 16, 19, 4, -65, -65, -71, -71, 0, 0, 0, 0, 0, 0, 0, 0);
  let at = from;
  let out = to;
  while (true) {
    const text = v128.load(at);
    const high = i8x16.shr_u(text, 4);
    const row = i8x16.add(high, i8x16.eq(text, i8x16.splat(47)));
    const sextets = v128.and(i8x16.add(text, i8x16.swizzle(offsets, row)), i8x16.splat(63));
    const pairs = v128.or(i16x8.shl(v128.and(sextets, i16x8.splat(63)), 6), i16x8.shr_u(sextets, 8));
    const triples = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x11000));
    v128.store(out, i8x16.shuffle(triples, triples, 2, 1, 0, 6, 5, 4, 10, 9, 8, 14, 13, 12, 3, 7, 11, 15));
    const faults = v128.and(i8x16.swizzle(byLow, v128.and(text, i8x16.splat(15))), i8x16.swizzle(byHigh, high));
    if (v128.any_true(faults)) return at + ctz(i8x16.bitmask(i8x16.ne(faults, i8x16.splat(0))));
    at += 16;
    out += 12;
  }
}
