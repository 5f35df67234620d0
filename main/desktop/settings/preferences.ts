import { globalShortcut, nativeTheme } from 'electron';
import type { Settings } from '../../../protocol/contract.js';
import { badParam, messageOf } from '../../../protocol/errors.js';
import type { Service } from '../../service.js';
import { isEverydayKey } from './everyday-keys.js';
import { renewStartAtLogin, setStartAtLogin } from './start-at-login.js';

/** Applies the settings that only the desktop app has, now and whenever they change. */
export function applyPreferences(service: Service, onShortcut: () => void): void {
  let registered = '';
  const applyShortcut = ({ shortcut }: Settings): void => {
    if (shortcut !== '' && isEverydayKey(shortcut))
      throw badParam('shortcut', `cannot be ${shortcut}, which every other program needs`);
    if (shortcut !== '' && !tryRegister(shortcut, onShortcut)) {
      throw badParam('shortcut', `${shortcut} is not a key combination, or another program has it`);
    }
    if (registered !== '') globalShortcut.unregister(registered);
    registered = shortcut;
  };
  const applyTheme = ({ theme }: Settings): void => {
    nativeTheme.themeSource = theme;
  };
  const applyLogin = ({ startAtLogin }: Settings): void => setStartAtLogin(startAtLogin, service.host.home);
  const renewLogin = (): void => renewStartAtLogin(service.host.home);

  const { settings } = service;
  settings.effect(['shortcut'], applyShortcut);
  settings.effect(['theme'], applyTheme);
  settings.effect(['startAtLogin'], applyLogin);

  // The login entry is rewritten at each start, in case the app has moved.
  for (const apply of [applyTheme, applyShortcut, ...(settings.current.startAtLogin ? [renewLogin] : [])]) {
    try {
      apply(settings.current);
    } catch (error) {
      service.warn(messageOf(error));
    }
  }
}

function tryRegister(shortcut: string, onShortcut: () => void): boolean {
  try {
    return globalShortcut.register(shortcut, onShortcut);
  } catch {
    return false;
  }
}
