export function isContinuation(byte: number | undefined): boolean {
  return ((byte ?? 0) & 0xc0) === 0x80;
}

/** How many UTF-16 code units a UTF-8 byte stands for. All of a character's units are counted at its first byte. */
function unitsOf(byte: number | undefined = 0): number {
  if (byte < 0x80) return 1;
  return byte < 0xc0 ? 0 : byte < 0xf0 ? 1 : 2;
}

const CHECKPOINT_BYTES = 256;

/**
 * Converts offsets between UTF-8 and UTF-16, by walking from the last offset that was converted. For a distant offset
 * it first jumps to the nearest checkpoint, so that no conversion costs a whole pass.
 */
export class Utf8Cursor {
  private byte = 0;
  private unit = 0;
  /** The UTF-16 offset of every `CHECKPOINT_BYTES`th byte, computed as far as needed. */
  private readonly checkpoints = [0];

  constructor(private readonly bytes: Uint8Array) {}

  toUnits(target: number): number {
    if (Math.abs(target - this.byte) > CHECKPOINT_BYTES) this.jumpTo(Math.floor(target / CHECKPOINT_BYTES));
    const { bytes } = this;
    let { byte, unit } = this;
    while (byte < target) unit += unitsOf(bytes[byte++]);
    while (byte > target) unit -= unitsOf(bytes[--byte]);
    this.byte = byte;
    return (this.unit = unit);
  }

  toBytes(target: number): number {
    if (Math.abs(target - this.unit) > CHECKPOINT_BYTES) this.jumpTo(this.checkpointBefore(target));
    const { bytes } = this;
    let { byte, unit } = this;
    while (unit > target) unit -= unitsOf(bytes[--byte]);
    while (unit < target) unit += unitsOf(bytes[byte++]);
    while (isContinuation(bytes[byte])) byte++;
    this.unit = unit;
    return (this.byte = byte);
  }

  private jumpTo(checkpoint: number): void {
    while (this.checkpoints.length <= checkpoint) this.addCheckpoint();
    this.byte = checkpoint * CHECKPOINT_BYTES;
    this.unit = this.checkpoints[checkpoint] ?? 0;
  }

  private checkpointBefore(unit: number): number {
    const { checkpoints } = this;
    while ((checkpoints.at(-1) ?? 0) < unit && checkpoints.length * CHECKPOINT_BYTES <= this.bytes.length)
      this.addCheckpoint();
    let low = 0;
    for (let high = checkpoints.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if ((checkpoints[middle] ?? 0) <= unit) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private addCheckpoint(): void {
    const { bytes, checkpoints } = this;
    const end = checkpoints.length * CHECKPOINT_BYTES;
    let unit = checkpoints.at(-1) ?? 0;
    for (let byte = end - CHECKPOINT_BYTES; byte < end; byte++) unit += unitsOf(bytes[byte]);
    checkpoints.push(unit);
  }
}

/** Converts valid UTF-8 to UTF-16 without making a string. Returns the number of code units. */
export function toUtf16(bytes: Uint8Array, units: Uint16Array): number {
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    let code = bytes[at++] ?? 0;
    if (code >= 0x80) {
      const following = code < 0xe0 ? 1 : code < 0xf0 ? 2 : 3;
      code &= 0x3f >> following;
      for (const end = at + following; at < end; at++) code = (code << 6) | ((bytes[at] ?? 0) & 0x3f);
      if (code > 0xffff) {
        units[length++] = 0xd7c0 + (code >> 10);
        code = 0xdc00 | (code & 0x3ff);
      }
    }
    units[length++] = code;
  }
  return length;
}
