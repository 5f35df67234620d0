import { loadKoffi } from '../runtime/koffi.js';

/** Decodes what cmd's own commands, such as `dir`, write to a pipe. For Windows only, and it needs koffi. */
export function decodeConsoleText(bytes: Buffer): string {
  const kernel = loadKoffi().load('kernel32.dll');
  // Without a console this is 0, which stands for the system's ANSI code page. cmd then uses that too.
  const codePage = kernel.func('uint32_t __stdcall GetConsoleOutputCP()')() as number;
  const convert = kernel.func(
    'int __stdcall MultiByteToWideChar(uint32_t, uint32_t, void *, int, void *, int)',
  );
  const text = Buffer.alloc(2 * bytes.length);
  const units = convert(codePage, 0, bytes, bytes.length, text, bytes.length) as number;
  return text.toString('utf16le', 0, 2 * units);
}
