/**
 * The build substitutes this file for `bufferutil`, the optional native addon of `ws`. Without it, `ws` masks a frame a
 * byte at a time, which takes a sixth of a large call's time.
 */

export function mask(source: Buffer, key: Buffer, output: Buffer, offset: number, length: number): void {
  source.copy(output, offset, 0, length);
  unmask(output.subarray(offset, offset + length), key);
}

export function unmask(bytes: Buffer, key: Buffer): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = key.readInt32LE();
  const wordsEnd = bytes.length - (bytes.length % 4);
  for (let at = 0; at < wordsEnd; at += 4) view.setInt32(at, view.getInt32(at, true) ^ word, true);
  for (let at = wordsEnd; at < bytes.length; at++)
    view.setUint8(at, view.getUint8(at) ^ key.readUInt8(at % 4));
}
