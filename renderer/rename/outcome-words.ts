import type { RenameOutcome } from '../../protocol/bridge.js';
import { XypcreError } from '../../protocol/errors.js';
import { formatCount } from '../format.js';
import { onScreen } from '../messages.js';

const AFTER_STUCK_UNDO = 'Undo tries the rest again, and Forget gives up on it.';

interface OutcomeWords {
  done?: string;
  /**
   * Shown in place of `done` while an Apply's result is still on screen. An undo must then have been of another rename.
   */
  aside?: string;
  problem?: string;
}

export function wordsFor(outcome: RenameOutcome | undefined): OutcomeWords {
  switch (outcome?.kind) {
    case 'applied':
      return { done: `Renamed ${formatCount(outcome.count, 'item')}.` };
    case 'undone': {
      const { restored, problems } = outcome;
      return {
        done: `Gave ${formatCount(restored, 'item')} the old name back.`,
        aside: restored > 0 ? `Undid ${formatCount(restored, 'item')} of another rename.` : undefined,
        problem: problems.length > 0 ? `${problems.join(' · ')}. ${AFTER_STUCK_UNDO}` : undefined,
      };
    }
    case 'forgotten':
      return {
        done: 'Forgot that rename.',
        aside: 'Forgot that rename.',
        problem: outcome.spares.join(' · '),
      };
    case 'failed':
      return { problem: onScreen(XypcreError.fromRpc(outcome.error)) };
    case undefined:
      return {};
  }
}
