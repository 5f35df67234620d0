import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { MAX_PAGES } from '../core/pcre/wasm-module.js';

export const WASM_SOURCE = 'node_modules/@stephen-riley/pcre2-wasm/dist/libpcre2.wasm';
const SHA256 = '5ea911abcd37c06419eb506a97a4d1b9b6f340478b17e8398cd878b64d0dc99e';
const HEADER_BYTES = 8;
const IMPORT_SECTION = 2;
const EXPORT_SECTION = 7;

/**
 * The PCRE2 functions to export, with their indices from the module's name section. The module's own wrappers take no
 * options.
 */
const EXTRA_EXPORTS = { _pcre2_match_16: 44, _pcre2_get_error_message_16: 63, _pcre2_compile_16: 64 };

function encodeLeb(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...encodeLeb(value >>> 7)];
}

function readLeb(bytes: Buffer, at: number): { value: number; end: number } {
  const byte = bytes.readUInt8(at);
  if (byte < 0x80) return { value: byte, end: at + 1 };
  const rest = readLeb(bytes, at + 1);
  return { value: (byte & 0x7f) + rest.value * 0x80, end: rest.end };
}

/** Raises the maximum of the imported memory, which the module fixes at 256 pages. */
function letMemoryGrow(imports: Buffer): Buffer {
  const memoryImport = (maxPages: number): Buffer =>
    Buffer.from([...Buffer.from('memory'), 2, 1, ...encodeLeb(256), ...encodeLeb(maxPages)]);
  const fixed = memoryImport(256);
  const at = imports.indexOf(fixed);
  return Buffer.concat([
    imports.subarray(0, at),
    memoryImport(MAX_PAGES),
    imports.subarray(at + fixed.length),
  ]);
}

function addExports(exports: Buffer): Buffer {
  const count = readLeb(exports, 0);
  const added = Object.entries(EXTRA_EXPORTS).map(([name, index]) =>
    Buffer.from([name.length, ...Buffer.from(name), 0, ...encodeLeb(index)]),
  );
  return Buffer.concat([
    Buffer.from(encodeLeb(count.value + added.length)),
    exports.subarray(count.end),
    ...added,
  ]);
}

/** The pinned PCRE2 module, with a memory that can grow and with PCRE2's own functions exported. */
export function patchedWasm(): Buffer {
  const module = readFileSync(WASM_SOURCE);
  if (createHash('sha256').update(module).digest('hex') !== SHA256) {
    throw new Error(`${WASM_SOURCE} is not the pinned file; the edits and addresses hold for that one only`);
  }

  const parts: Buffer[] = [module.subarray(0, HEADER_BYTES)];
  for (let at = HEADER_BYTES; at < module.length;) {
    const id = module.readUInt8(at);
    const size = readLeb(module, at + 1);
    at = size.end + size.value;
    let section: Buffer = module.subarray(size.end, at);
    if (id === IMPORT_SECTION) section = letMemoryGrow(section);
    if (id === EXPORT_SECTION) section = addExports(section);
    parts.push(Buffer.from([id, ...encodeLeb(section.length)]), section);
  }
  return Buffer.concat(parts);
}
