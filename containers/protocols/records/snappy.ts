import { snappyUncompressor } from "hysnappy";
import protobuf from "protobufjs/minimal.js";
import { scavengeAfter } from "../../receiver/garbage.ts";

const uncompress = snappyUncompressor();

/** Throws for a block that is not valid, or that inflates past `mostBytes`. */
export function unsnappy(block: Buffer, mostBytes: number): Buffer {
  const bytes = protobuf.Reader.create(block).uint32();
  if (bytes > mostBytes) throw new Error("decoded block is too large");
  scavengeAfter(bytes);
  return Buffer.from(uncompress(block, bytes).buffer);
}
