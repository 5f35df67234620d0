const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]'];

/** A release is code that will run, so it may only travel where nobody can change it on the way. */
export function isTrustedUrl(address: string): boolean {
  try {
    const { protocol, hostname } = new URL(address);
    return protocol === 'https:' || (protocol === 'http:' && LOOPBACK_HOSTS.includes(hostname));
  } catch {
    return false;
  }
}
