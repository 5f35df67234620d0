/** The exit status that each signal leads to. Windows sends SIGBREAK for Ctrl-Break, and SIGHUP when the console closes. */
const STATUS = {
  SIGINT: 130,
  SIGTERM: 143,
  SIGHUP: 129,
  ...(process.platform === 'win32' && { SIGBREAK: 130 }),
};

/** Calls `listener` on each signal that asks the command to end. Returns a function that removes the listener. */
export function onSignal(listener: (status: number) => void): () => void {
  const handlers = Object.entries(STATUS).map(
    ([signal, status]) => [signal, () => listener(status)] as const,
  );
  for (const [signal, handler] of handlers) process.on(signal, handler);
  return () => handlers.forEach(([signal, handler]) => process.off(signal, handler));
}

/** For a command that has nothing to clean up. */
export function exitOnSignal(): void {
  onSignal((status) => process.exit(status));
}
