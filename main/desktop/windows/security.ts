import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { app, Menu, protocol, session } from 'electron';
import { builtFile } from '../../../core/runtime/bundle-paths.js';

export const APP_ORIGIN = 'app://xypcre';

/** The only files that a page can load. */
const PAGE_FILES = new Map([
  ['/index.html', 'text/html'],
  ['/page.js', 'text/javascript'],
  ['/page.css', 'text/css'],
]);

/**
 * Registers `app:` for the pages, because a page loaded from `file:` could read any file. Call this before Electron is
 * ready.
 */
export function registerAppScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
  });
}

export function secureSession(): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, respond) => respond(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would download dictionaries.
  defaultSession.setSpellCheckerLanguages([]);
  // macOS needs a menu for copy and paste to work.
  const macMenu = (): Menu =>
    Menu.buildFromTemplate([{ role: 'appMenu' }, { role: 'editMenu' }, { role: 'windowMenu' }]);
  Menu.setApplicationMenu(process.platform === 'darwin' ? macMenu() : null);

  protocol.handle('app', async ({ url }) => {
    const { pathname } = new URL(url);
    const type = PAGE_FILES.get(pathname);
    if (!type) return new Response(null, { status: 404 });
    const content = await readFile(builtFile('renderer', pathname), 'utf8');
    // The editor adds its style sheet at run time, under this nonce.
    const body = type === 'text/html' ? content.replaceAll('{nonce}', randomUUID()) : content;
    return new Response(body, { headers: { 'Content-Type': `${type}; charset=utf-8` } });
  });
}
