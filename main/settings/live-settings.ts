import { effectiveSettings } from '../../core/settings/stored.js';
import type { Settings } from '../../protocol/contract.js';
import type { SettingsFile } from './settings-file.js';

interface Effect {
  names: (keyof Settings)[];
  apply(settings: Settings): void | Promise<void>;
}

/** The settings in force. A change is stored only once it has taken effect, and undone if any part fails. */
export class LiveSettings {
  current: Settings;
  private readonly effects: Effect[] = [];
  private lastChange: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly file: SettingsFile,
    private readonly onChange: () => void,
  ) {
    this.current = effectiveSettings(file.content);
  }

  /** `apply` runs when one of the named settings is about to change, and refuses the change by throwing. */
  effect(names: Effect['names'], apply: Effect['apply']): void {
    this.effects.push({ names, apply });
  }

  set(changes: Partial<Settings>): Promise<Settings> {
    const change = this.lastChange.then(() => this.apply(changes));
    this.lastChange = change.catch(() => undefined);
    return change;
  }

  private async apply(changes: Partial<Settings>): Promise<Settings> {
    const next = { ...this.current, ...changes };
    const applied: Effect[] = [];
    try {
      for (const effect of this.effects) {
        if (effect.names.every((name) => next[name] === this.current[name])) continue;
        await effect.apply(next);
        applied.push(effect);
      }
      this.file.update((stored) => ({ ...stored, settings: { ...stored.settings, ...changes } }));
    } catch (error) {
      await Promise.allSettled(applied.map(async (effect) => effect.apply(this.current)));
      throw error;
    }
    this.current = next;
    this.onChange();
    return next;
  }
}
