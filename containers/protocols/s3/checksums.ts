import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import { createCRC32, createCRC64, type IHasher } from "hash-wasm";

export interface Checksum {
  update(chunk: Buffer): unknown;
  digest(): Buffer;
}

function plainCrc32(): Checksum {
  let sum = 0;
  return {
    update(chunk) {
      sum = crc32(chunk, sum);
    },
    digest: () => Buffer.from(Uint32Array.of(sum).buffer).reverse(),
  };
}

/** An instance of WebAssembly takes long to make, so each checksum keeps only its state, and all share one. */
function sharing(create: () => Promise<IHasher>): () => Promise<Checksum> {
  let created: Promise<IHasher> | undefined;
  return async () => {
    created ??= create();
    const hasher = await created;
    let state = hasher.init().save();
    return {
      update(chunk) {
        state = hasher.load(state).update(chunk).save();
      },
      digest: () => Buffer.from(hasher.load(state).digest("binary")),
    };
  };
}

/** By the name that follows `x-amz-checksum-`. The numbers are the polynomials, reflected. */
export const CHECKSUMS: Record<string, () => Checksum | Promise<Checksum>> = {
  crc32: plainCrc32,
  crc32c: sharing(() => createCRC32(0x82f63b78)),
  crc64nvme: sharing(() => createCRC64("9a6c9329ac4bc9b5")),
  md5: () => createHash("md5"),
  sha1: () => createHash("sha1"),
  sha256: () => createHash("sha256"),
  sha512: () => createHash("sha512"),
};
