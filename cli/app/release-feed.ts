import { load } from 'js-yaml';
import * as v from 'valibot';
import { messageOf } from '../../protocol/errors.js';
import { isTrustedUrl } from '../../protocol/feed-url.js';

const MAX_REDIRECTS = 5;
const STALL_MS = 30_000;

export interface Release {
  version: string;
  url: URL;
  /** In base64. */
  sha512: string;
  size: number;
}

const manifest = v.object({
  version: v.string(),
  files: v.array(v.object({ url: v.string(), sha512: v.string(), size: v.optional(v.number(), 0) })),
});

/** The names that electron-builder gives, and electron-updater asks for. */
function platformFiles(): { manifestName: string; extension: string } {
  if (process.platform === 'win32') return { manifestName: 'latest.yml', extension: '.exe' };
  if (process.platform === 'darwin') return { manifestName: 'latest-mac.yml', extension: '.zip' };
  return {
    manifestName: `latest-linux${process.arch === 'x64' ? '' : `-${process.arch}`}.yml`,
    extension: '.AppImage',
  };
}

/**
 * Picks the download for a processor. A name without an architecture is x64, which arm64 on Windows and macOS can also
 * run.
 */
export function fileFor<File extends { url: string }>(arch: string, files: File[]): File | undefined {
  const archOf = ({ url }: File): string =>
    /arm64|armv7l|ia32|universal/.exec(url.split('/').at(-1) ?? '')?.[0] ?? 'x64';
  const usable = [arch.replace(/^arm$/, 'armv7l'), 'universal', 'x64'];
  return usable.map((wanted) => files.find((file) => archOf(file) === wanted)).find(Boolean);
}

export async function latestRelease(feed: string): Promise<Release> {
  const { manifestName, extension } = platformFiles();
  const manifestUrl = new URL(manifestName, feed.endsWith('/') ? feed : `${feed}/`);
  const chunks: Uint8Array[] = [];
  await fetchTrusted(manifestUrl, (chunk) => chunks.push(chunk));

  let parsed: v.InferOutput<typeof manifest>;
  try {
    parsed = v.parse(manifest, load(Buffer.concat(chunks).toString()));
  } catch {
    throw new Error(`${manifestUrl.href} is not a release manifest`);
  }
  const fitting = parsed.files.filter(({ url }) => url.endsWith(extension));
  const file = fileFor(process.arch, fitting);
  if (!file)
    throw new Error(`${manifestUrl.href} lists no ${extension} file for this processor (${process.arch})`);
  return { ...file, version: parsed.version, url: new URL(file.url, manifestUrl) };
}

/** Streams a URL. Redirects are followed only to HTTPS or loopback addresses. */
export async function fetchTrusted(
  url: URL,
  onChunk: (chunk: Uint8Array) => void,
  redirects = 0,
): Promise<void> {
  if (!isTrustedUrl(url.href)) throw new Error(`${url.href} is neither HTTPS nor loopback`);
  const stalled = new AbortController();
  const timer = setTimeout(() => stalled.abort(new Error(`nothing came for ${STALL_MS / 1000} s`)), STALL_MS);
  const explain =
    (problem: string) =>
    (error: unknown): never => {
      throw new Error(`${problem}: ${messageOf((error as Error).cause ?? error)}`);
    };
  try {
    const response = await fetch(url, { redirect: 'manual', signal: stalled.signal }).catch(
      explain(`cannot reach ${url.href}`),
    );
    const location = response.headers.get('location');
    if (!response.ok) await response.body?.cancel();
    if (!response.ok && location && redirects < MAX_REDIRECTS) {
      return await fetchTrusted(new URL(location, url), onChunk, redirects + 1);
    }
    if (!response.ok || !response.body)
      throw new Error(`${url.href} answered ${response.status} ${response.statusText}`);

    const reader = response.body.getReader();
    for (;;) {
      const { done, value } = await reader.read().catch(explain(`the download of ${url.href} was cut off`));
      if (done) return;
      timer.refresh();
      onChunk(value);
    }
  } finally {
    clearTimeout(timer);
  }
}
