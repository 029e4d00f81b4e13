// The hot loops, in AssemblyScript with 128-bit SIMD. They allocate nothing: codec.ts lays out the memory.
// Every buffer has 64 spare bytes after it and ends with a zero byte, so no loop checks a bound.

export { decodeBase64 } from "./base64";
export { holds } from "./bytes";
export { configure, write, writeRange } from "./event";
export { setExactRepeats, walk, watchKeys } from "./json";
export { escapedBytes, escapedEventBytes } from "./json-text";
export { matchLines, matchText, setJsonHead } from "./match";
export { md5Start } from "./md5";
export { addGap, forgetPattern, learnPattern, matchPattern } from "./pattern";

export function firstFreeByte(): usize {
  return __heap_base;
}
