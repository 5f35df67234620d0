// Preloaded into the command, this kills it just before or after one of its writes to a journal. Those come between
// its renames, so every state that a kill can leave is reached by some KILL_AT.

const fs = require('node:fs');

// A signal that only stops the command may come at several moments, with commas between them.
const moments = process.env.KILL_AT.split(',').map(Number);
let moment = 0;
const pass = () =>
  moments.includes(moment++) && process.kill(process.pid, process.env.KILL_SIGNAL ?? 'SIGKILL');

const { writeSync } = fs;
fs.writeSync = (fd, ...rest) => {
  if (fd > 2) pass();
  const written = writeSync(fd, ...rest);
  if (fd > 2) pass();
  return written;
};
