// MD5 (RFC 1321) of a short text. A call of Node's own takes longer than all else that is done for a record.

const SINES = memory.data<u32>([
  0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501, 0x698098d8,
  0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821, 0xf61e2562, 0xc040b340,
  0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x2441453, 0xd8a1e681, 0xe7d3fbc8, 0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed,
  0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a, 0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44,
  0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70, 0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x4881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8,
  0xc4ac5665, 0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
  0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
]);
const block = memory.data(64);

function mixed(sum: u32, step: i32, wordIndex: i32, shift: u32): u32 {
  return rotl<u32>(sum + load<u32>(SINES + step * 4) + load<u32>(block + (wordIndex & 15) * 4), shift);
}

/** The first four bytes of the digest, as a big-endian number. The text has 55 bytes at the most. */
export function md5Start(text: usize, length: u32): u32 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let at: u32 = 0; at < 64; at += 16) {
    v128.store(block + at, v128.and(v128.load(text + at), i8x16.lt_s(places, i8x16.splat(i8(length - at)))));
  }
  store<u8>(block + length, 128);
  store<u32>(block + 56, length * 8);
  let a: u32 = 0x67452301;
  let b: u32 = 0xefcdab89;
  let c: u32 = 0x98badcfe;
  let d: u32 = 0x10325476;
  for (let i = 0; i < 16; i += 4) {
    a = b + mixed(a + (d ^ (b & (c ^ d))), i, i, 7);
    d = a + mixed(d + (c ^ (a & (b ^ c))), i + 1, i + 1, 12);
    c = d + mixed(c + (b ^ (d & (a ^ b))), i + 2, i + 2, 17);
    b = c + mixed(b + (a ^ (c & (d ^ a))), i + 3, i + 3, 22);
  }
  for (let i = 16; i < 32; i += 4) {
    a = b + mixed(a + (c ^ (d & (b ^ c))), i, 5 * i + 1, 5);
    d = a + mixed(d + (b ^ (c & (a ^ b))), i + 1, 5 * i + 6, 9);
    c = d + mixed(c + (a ^ (b & (d ^ a))), i + 2, 5 * i + 11, 14);
    b = c + mixed(b + (d ^ (a & (c ^ d))), i + 3, 5 * i + 16, 20);
  }
  for (let i = 32; i < 48; i += 4) {
    a = b + mixed(a + (b ^ c ^ d), i, 3 * i + 5, 4);
    d = a + mixed(d + (a ^ b ^ c), i + 1, 3 * i + 8, 11);
    c = d + mixed(c + (d ^ a ^ b), i + 2, 3 * i + 11, 16);
    b = c + mixed(b + (c ^ d ^ a), i + 3, 3 * i + 14, 23);
  }
  for (let i = 48; i < 64; i += 4) {
    a = b + mixed(a + (c ^ (b | ~d)), i, 7 * i, 6);
    d = a + mixed(d + (b ^ (a | ~c)), i + 1, 7 * i + 7, 10);
    c = d + mixed(c + (a ^ (d | ~b)), i + 2, 7 * i + 14, 15);
    b = c + mixed(b + (d ^ (c | ~a)), i + 3, 7 * i + 21, 21);
  }
  return bswap<u32>(a + 0x67452301);
}
