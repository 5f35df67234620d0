/** More than this goes straight to a worker. It stands alone, as `spawnAhead` needs it before the command has loaded. */
export const SMALL_INPUT = { bytes: 65_536, files: 100 };
