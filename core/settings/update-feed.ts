import type { Settings } from '../../protocol/contract.js';
import { BUILT_IN_FEED } from '../runtime/build-info.js';

export const NO_FEED = 'no update feed is set (the updateFeed setting is empty, and this build has none)';

/** The update feed's URL, or an empty string if there is none. */
export function feedFrom(settings: Settings): string {
  return settings.updateFeed || BUILT_IN_FEED;
}
