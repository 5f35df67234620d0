import type { View } from '../protocol/contract.js';
import type { StoreClass } from './settings/settings-file.js';

/** What differs between `xypcre serve` and the tray app. */
export interface Host {
  home: string;
  Store: StoreClass;
  /** A port that overrides the setting. The start fails if it is taken. */
  port?: number;
  quit(): void;
  /** `paths` are for the Rename view. */
  openWindow?(view: View, paths?: string[]): void;
}
