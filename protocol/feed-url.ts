const LOOPBACK_HOSTS = ['127.0.0.1', 'localhost', '[::1]'];

/** An update is code that will run, so it must come over HTTPS or from this machine. */
export function isTrustedUrl(address: string): boolean {
  try {
    const { protocol, hostname } = new URL(address);
    return protocol === 'https:' || (protocol === 'http:' && LOOPBACK_HOSTS.includes(hostname));
  } catch {
    return false;
  }
}
