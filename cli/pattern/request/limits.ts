/** More than this goes straight to a worker. */
export const SMALL_INPUT = { bytes: 65_536, files: 100 };
