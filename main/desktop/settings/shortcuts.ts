import { globalShortcut } from 'electron';
import type { SavedPattern } from '../../../protocol/contract.js';
import { badParam, messageOf } from '../../../protocol/errors.js';
import type { Service } from '../../service.js';
import { isEverydayKey } from './everyday-keys.js';

interface Listener {
  /** Returns true if the user is choosing a shortcut, so that these keys must not act. */
  record(shortcut: string): boolean;
  onQuickMatch(): void;
  onPattern(saved: SavedPattern): void;
}

/** Keeps the global shortcuts of quick match and of the saved patterns registered, and refuses a new one that cannot be. */
export function keepShortcuts(service: Service, listener: Listener): void {
  const { settings, patterns } = service;
  let registered = '';

  function registerAll(): string[] {
    const wanted = [
      { shortcut: settings.current.shortcut, run: () => listener.onQuickMatch() },
      ...patterns.list.map(({ name, shortcut }) => ({ shortcut, run: () => runSaved(name) })),
    ];
    const signature = JSON.stringify([
      settings.current.shortcut,
      patterns.list.flatMap(({ name, shortcut }) => (shortcut ? [name, shortcut] : [])),
    ]);
    if (signature === registered) return [];
    registered = signature;
    globalShortcut.unregisterAll();
    return wanted.flatMap(({ shortcut, run }) => {
      try {
        if (shortcut) register(shortcut, () => listener.record(shortcut) || run());
        return [];
      } catch (error) {
        return messageOf(error);
      }
    });
  }

  /** The pattern is looked up when the keys are pressed, as it may have been edited since. */
  function runSaved(name: string): void {
    const saved = patterns.list.find((candidate) => candidate.name === name);
    if (saved) listener.onPattern(saved);
  }

  function check(shortcut: string | undefined, current: string | undefined): void {
    if (!shortcut || shortcut === current) return;
    const owner = patterns.list.find((saved) => saved.shortcut === shortcut);
    if (owner) throw badParam('shortcut', `${shortcut} is in use for the saved pattern "${owner.name}"`);
    register(shortcut, () => undefined);
    globalShortcut.unregister(shortcut);
  }

  settings.effect(['shortcut'], ({ shortcut }) => check(shortcut, settings.current.shortcut));
  patterns.beforeSave = ({ name, shortcut }) =>
    check(shortcut, patterns.list.find((saved) => saved.name === name)?.shortcut);
  const update = (): void => registerAll().forEach((problem) => service.warn(problem));
  service.on('change', update);
  update();
}

function register(shortcut: string, run: () => void): void {
  if (isEverydayKey(shortcut))
    throw badParam('shortcut', `cannot be ${shortcut}, which every other program needs`);
  let problem: string | undefined;
  try {
    if (globalShortcut.isRegistered(shortcut)) problem = 'is in use for something else in xypcre';
    else if (!globalShortcut.register(shortcut, run)) problem = 'is taken by another program';
  } catch {
    problem = 'is not a key combination';
  }
  if (problem) throw badParam('shortcut', `${shortcut} ${problem}`);
}
