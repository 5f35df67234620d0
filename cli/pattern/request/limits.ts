/**
 * Larger input goes straight to a worker. This has its own file because `spawnAhead` needs it before the command is
 * loaded.
 */
export const SMALL_INPUT = { bytes: 65_536, files: 100 };
