import type { SavedPattern } from '../../protocol/contract.js';
import { badParam, XypcreError } from '../../protocol/errors.js';
import { LIMITS } from '../../protocol/limits.js';
import { findSaved } from '../../protocol/saved-pattern.js';
import type { SettingsFile } from './settings-file.js';

/** Named patterns, in the order of their names. */
export class SavedPatterns {
  /** May refuse a pattern by throwing. */
  beforeSave: ((saved: SavedPattern) => void) | undefined;

  constructor(
    private readonly file: SettingsFile,
    private readonly onChange: () => void,
  ) {}

  get list(): SavedPattern[] {
    this.file.refresh();
    return this.file.content.patterns;
  }

  /** Saves a pattern, and replaces any of the same name. */
  save(saved: SavedPattern): SavedPattern {
    this.beforeSave?.(saved);
    this.change((patterns) => {
      const others = patterns.filter(({ name }) => name !== saved.name);
      if (others.length < LIMITS.savedPatterns) return [...others, saved];
      throw new XypcreError('too_large', `there are ${LIMITS.savedPatterns} saved patterns already`);
    });
    return saved;
  }

  rename(name: string, to: string): SavedPattern {
    this.change((patterns) => {
      const saved = findSaved(patterns, name, 'name');
      if (patterns.some((other) => other !== saved && other.name === to)) {
        throw badParam('to', `${JSON.stringify(to)} is the name of another saved pattern`);
      }
      return patterns.map((other) => (other === saved ? { ...saved, name: to } : other));
    });
    return findSaved(this.list, to, 'to');
  }

  delete(name: string): boolean {
    if (!this.list.some((saved) => saved.name === name)) return false;
    this.change((patterns) => patterns.filter((saved) => saved.name !== name));
    return true;
  }

  private change(edit: (patterns: SavedPattern[]) => SavedPattern[]): void {
    this.file.update((stored) => ({
      ...stored,
      patterns: edit(stored.patterns).sort((a, b) => a.name.localeCompare(b.name)),
    }));
    this.onChange();
  }
}
