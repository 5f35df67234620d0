/** What Electron needs to start as this user: Chromium's sandbox cannot run as root. */
export const ROOT_FLAGS: string[] = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
