import { nativeTheme } from 'electron';
import type { Settings } from '../../../protocol/contract.js';
import { messageOf } from '../../../protocol/errors.js';
import type { Service } from '../../service.js';
import { renewStartAtLogin, setStartAtLogin } from './start-at-login.js';

/** Applies the settings that only the desktop app has, now and whenever they change. */
export function applyPreferences(service: Service): void {
  const applyTheme = ({ theme }: Settings): void => {
    nativeTheme.themeSource = theme;
  };
  const applyLogin = ({ startAtLogin }: Settings): void => setStartAtLogin(startAtLogin, service.host.home);
  const renewLogin = (): void => renewStartAtLogin(service.host.home);

  const { settings } = service;
  settings.effect(['theme'], applyTheme);
  settings.effect(['startAtLogin'], applyLogin);

  // The login entry is rewritten at each start, in case the app has moved.
  for (const apply of [applyTheme, ...(settings.current.startAtLogin ? [renewLogin] : [])]) {
    try {
      apply(settings.current);
    } catch (error) {
      service.warn(messageOf(error));
    }
  }
}
