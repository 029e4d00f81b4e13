/** A frame of zstd whose blocks are stored as they are, or are one byte repeated. Node 20 has no compressor. */
export function zstdFrame(blocks) {
  const parts = blocks.flatMap((block, index) => {
    const [type, size, content] = Buffer.isBuffer(block)
      ? [0, block.length, block]
      : [1, block.times, Buffer.from(block.repeat)];
    const header = Buffer.alloc(3);
    header.writeUIntLE((size << 3) | (type << 1) | Number(index === blocks.length - 1), 0, 3);
    return [header, content];
  });
  return Buffer.concat([Buffer.from("28b52ffd0038", "hex"), ...parts]);
}

export function zstdOf(data) {
  const bytes = Buffer.from(data);
  const step = 2 ** 17;
  return zstdFrame(
    Array.from({ length: Math.ceil(bytes.length / step) }, (_, i) => bytes.subarray(i * step, (i + 1) * step)),
  );
}
