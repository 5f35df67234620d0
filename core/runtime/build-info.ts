/** Filled in by scripts/build.ts. */
declare const BUILD_INFO: { version: string; updateFeed: string };

export const VERSION: string = BUILD_INFO.version;

/** The update feed's URL that this build was given, or an empty string. */
export const BUILT_IN_FEED: string = BUILD_INFO.updateFeed;
