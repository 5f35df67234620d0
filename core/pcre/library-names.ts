/** The folder in a package's resources that holds the PCRE2 library, if it was built with one. */
export const SHIPPED_FOLDER = 'pcre2';

export function libraryName(platform: string): string {
  if (platform === 'win32') return 'libpcre2-8-0.dll';
  return platform === 'darwin' ? 'libpcre2-8.0.dylib' : 'libpcre2-8.so.0';
}
