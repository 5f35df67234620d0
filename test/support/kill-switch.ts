/**
 * Stands in for a kill within one process, which is a hundred times quicker than starting one. Each call that
 * changes the disk has two moments, before and after. From the chosen moment on, no such call has any effect.
 */

let momentsLeft = Infinity;

function pass() {
  if (momentsLeft-- <= 0) throw new Error('killed');
}

export const mortal =
  (call) =>
  (...args) => {
    pass();
    const result = call(...args);
    pass();
    return result;
  };

/** Returns whether the work came to its end first. */
export function killAt(moment: number, work: () => unknown) {
  momentsLeft = moment;
  try {
    work();
  } catch (error) {
    if (momentsLeft >= 0) throw error;
  }
  const survived = momentsLeft >= 0;
  momentsLeft = Infinity;
  return survived;
}
