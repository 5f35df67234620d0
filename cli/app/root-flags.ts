/** The flags that Electron needs to start as root, where Chromium's sandbox cannot run. */
export const ROOT_FLAGS: string[] = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
