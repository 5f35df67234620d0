import * as v from 'valibot';
import { ACTIONS, ENGINE_CHOICES, REPLACE_MODES, THEMES } from './contract.js';
import type { Settings } from './contract.js';
import { isTrustedUrl } from './feed-url.js';
import { flag, integer, milliseconds, numeric, oneOf, scriptFlag, text, type Schema } from './values.js';

export const DEFAULT_SETTINGS: Settings = {
  port: 7273,
  engine: 'auto',
  libraryPath: '',
  promptSeconds: 8,
  timeoutMs: 0,
  workerLimit: 8,
  cure: false,
  startAtLogin: false,
  shortcut: '',
  theme: 'system',
  checkForUpdates: true,
  updateFeed: '',
  appPath: '',
};

const absolutePath = v.pipe(
  text(4096),
  v.regex(/^(?:$|\/|\\\\|[a-z]:[\\/])/i, 'must be an absolute path, or empty'),
);

export const SETTING_SCHEMAS: { [Name in keyof Settings]: Schema<Settings[Name]> } = {
  port: integer(0, 65_535),
  engine: oneOf(ENGINE_CHOICES),
  libraryPath: absolutePath,
  promptSeconds: numeric(
    v.custom<number>(
      (value) => typeof value === 'number' && value >= 0.1 && value <= 86_400,
      'must be a number from 0.1 to 86400',
    ),
  ),
  timeoutMs: milliseconds,
  workerLimit: integer(1, 64),
  cure: flag,
  startAtLogin: flag,
  shortcut: text(100),
  theme: oneOf(THEMES),
  checkForUpdates: flag,
  updateFeed: v.pipe(
    text(4096),
    v.check((url) => url === '' || isTrustedUrl(url), 'must be an HTTPS or loopback URL, or empty'),
  ),
  appPath: absolutePath,
};

export const patternName: Schema<string> = v.pipe(
  text(100),
  v.regex(/^(?!\s*$)\P{Cc}+$/u, 'must not be blank or hold control characters'),
);

/** The options that a call and a saved pattern share. */
export const OPTION_ENTRIES = {
  fixed: v.optional(scriptFlag),
  ignoreCase: v.optional(scriptFlag),
  unicode: v.optional(scriptFlag),
};

export const SAVED_PATTERN_ENTRIES = {
  name: patternName,
  pattern: text(),
  replace: v.optional(text()),
  mode: v.optional(oneOf(REPLACE_MODES)),
  action: v.optional(oneOf(ACTIONS)),
};

export const SAVED_OPTION_ENTRIES = {
  ...OPTION_ENTRIES,
  max: v.optional(integer(0)),
  shortcut: v.optional(text(100)),
};
