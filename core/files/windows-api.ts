import { loadKoffi } from '../runtime/koffi.js';

/** The calls of Windows' file API that Node lacks. Those that return a `BOOL` return 0 for a failure. */
interface WindowsApi {
  GetLastError: () => number;
  MoveFileExW: (from: string, to: string, flags: number) => number;
  ReplaceFileW: (
    replaced: string,
    replacement: string,
    backup: string,
    flags: number,
    exclude: null,
    reserved: null,
  ) => number;
  /** Returns -1 for a failure. */
  GetFileAttributesW: (path: string) => number;
  SetFileAttributesW: (path: string, attributes: number) => number;
  GetFileSecurityW: (path: string, parts: number, into: Buffer, size: number, needed: Uint32Array) => number;
  SetFileSecurityW: (path: string, parts: number, descriptor: Buffer) => number;
}

export const ATTRIBUTE = { hidden: 0x2, system: 0x4, archive: 0x20, notIndexed: 0x2000 };

let api: WindowsApi | undefined;

/** Loads the API on first use. Pass paths through `toNamespacedPath`, or they are limited to 260 characters. */
export function windowsApi(): WindowsApi {
  if (api) return api;
  const [kernel, security] = [loadKoffi().load('kernel32.dll'), loadKoffi().load('advapi32.dll')];
  return (api = {
    GetLastError: kernel.func('uint32_t __stdcall GetLastError()'),
    MoveFileExW: kernel.func('int __stdcall MoveFileExW(str16, str16, uint32_t)'),
    ReplaceFileW: kernel.func('int __stdcall ReplaceFileW(str16, str16, str16, uint32_t, void *, void *)'),
    GetFileAttributesW: kernel.func('int32_t __stdcall GetFileAttributesW(str16)'),
    SetFileAttributesW: kernel.func('int __stdcall SetFileAttributesW(str16, uint32_t)'),
    GetFileSecurityW: security.func(
      'int __stdcall GetFileSecurityW(str16, uint32_t, void *, uint32_t, void *)',
    ),
    SetFileSecurityW: security.func('int __stdcall SetFileSecurityW(str16, uint32_t, void *)'),
  });
}

/** Windows' error codes, by the names that Node gives them. */
const ERROR_NAMES: Record<number, string> = {
  1: 'ENOTSUP',
  2: 'ENOENT',
  3: 'ENOENT',
  5: 'EPERM',
  19: 'EROFS',
  21: 'ENODEV',
  32: 'EBUSY',
  50: 'ENOTSUP',
  80: 'EEXIST',
  112: 'ENOSPC',
  183: 'EEXIST',
  // ReplaceFileW could not move the old file, or the new one. As a rule, another program has it open.
  1175: 'EBUSY',
  1176: 'EBUSY',
  1177: 'EBUSY',
};

export function lastWindowsError(): string {
  const code = windowsApi().GetLastError();
  return ERROR_NAMES[code] ?? `Windows error ${code}`;
}
