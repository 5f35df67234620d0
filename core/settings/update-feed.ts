import type { Settings } from '../../protocol/contract.js';
import { BUILT_IN_FEED } from '../runtime/build-info.js';

export const NO_FEED = 'no update feed is set (the updateFeed setting is empty, and this build has none)';

/** Empty for none. */
export function feedFrom(settings: Settings): string {
  return settings.updateFeed || BUILT_IN_FEED;
}
