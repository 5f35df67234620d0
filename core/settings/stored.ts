import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as v from 'valibot';
import { ENGINE_CHOICES, type SavedPattern, type Settings } from '../../protocol/contract.js';
import { codeOf, messageOf, XypcreError } from '../../protocol/errors.js';
import {
  DEFAULT_SETTINGS,
  SAVED_OPTION_ENTRIES,
  SAVED_PATTERN_ENTRIES,
  SETTING_SCHEMAS,
} from '../../protocol/settings.js';
import type { EngineOptions } from '../pcre/engine.js';

/** Raise this only with a migration in `readStored`, and a test on a file of each earlier version. */
export const FORMAT_VERSION = 1;

/** Members that this release does not know are kept as they are. */
export interface StoredSettings extends Record<string, unknown> {
  formatVersion: number;
  /** Only the settings that the user has set, so that the others follow the defaults. */
  settings: Partial<Settings>;
  patterns: SavedPattern[];
}

const savedPattern = v.looseObject({ ...SAVED_PATTERN_ENTRIES, ...SAVED_OPTION_ENTRIES });

export function settingsFile(home: string): string {
  return join(home, 'config.json');
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads the valid parts of the settings file, and lists a fault for each invalid one. */
export function readStored(home: string): { stored: StoredSettings; faults: string[] } {
  const faults: string[] = [];
  const {
    formatVersion = FORMAT_VERSION,
    settings = {},
    patterns = [],
    ...unknown
  } = readObject(home, faults);
  const stored: StoredSettings = { formatVersion: FORMAT_VERSION, settings: {}, patterns: [], ...unknown };

  if (typeof formatVersion === 'number' && Number.isInteger(formatVersion) && formatVersion > 0) {
    stored.formatVersion = formatVersion;
  } else {
    faults.push('formatVersion is not a version');
  }

  if (!isRecord(settings)) faults.push('settings is not an object');
  for (const [name, value] of Object.entries(isRecord(settings) ? settings : {})) {
    const schema = Object.hasOwn(SETTING_SCHEMAS, name)
      ? SETTING_SCHEMAS[name as keyof Settings]
      : v.unknown();
    const checked = v.safeParse(schema, value);
    if (checked.success) stored.settings = { ...stored.settings, [name]: checked.output };
    else faults.push(`${name} ${checked.issues[0].message}`);
  }

  if (!Array.isArray(patterns)) faults.push('patterns is not a list');
  for (const [index, entry] of (Array.isArray(patterns) ? patterns : []).entries()) {
    const checked = v.safeParse(savedPattern, entry);
    if (checked.success) stored.patterns.push(checked.output);
    else faults.push(`saved pattern ${index + 1} lacks its name or pattern, or has an invalid value`);
  }
  return { stored, faults };
}

/** Parses JSON that may start with a byte order mark, as editors on Windows add one. */
export function parseSettingsJson(json: string): unknown {
  return JSON.parse(json.replace(/^\ufeff/, ''));
}

function readObject(home: string, faults: string[]): Record<string, unknown> {
  try {
    const content = parseSettingsJson(readFileSync(settingsFile(home), 'utf8'));
    if (isRecord(content)) return content;
    faults.push('it is not a JSON object');
  } catch (error) {
    if (error instanceof SyntaxError) faults.push('it is not valid JSON');
    else if (codeOf(error) !== 'ENOENT')
      throw new Error(`cannot read the settings: ${messageOf(error)}`, { cause: error });
  }
  return {};
}

export function effectiveSettings({ settings }: StoredSettings): Settings {
  const names = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];
  return {
    ...DEFAULT_SETTINGS,
    ...Object.fromEntries(names.filter((name) => name in settings).map((name) => [name, settings[name]])),
  };
}

/** `XYPCRE_ENGINE` overrides the setting. */
export function engineOptions({ engine, libraryPath }: Settings): EngineOptions {
  const override = process.env.XYPCRE_ENGINE;
  if (!override) return { engine, libraryPath };
  if (v.is(v.picklist(ENGINE_CHOICES), override)) return { engine: override, libraryPath };
  throw new XypcreError('bad_params', `XYPCRE_ENGINE must be one of ${ENGINE_CHOICES.join(', ')}`);
}
