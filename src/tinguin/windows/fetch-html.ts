import { anySignal } from '../../protocol/abort.ts';
import { formatBytes, MAX_HTML_BYTES, PAGE_TIMEOUT_SECONDS } from '../../protocol/limits.ts';
import { decodeHtml } from '../../protocol/text/decode-html.ts';

async function readLimited(response: Response): Promise<Uint8Array> {
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      if (size > MAX_HTML_BYTES) next.terminate();
      else next.enqueue(chunk);
    },
  });
  const bytes = await new Response(response.body?.pipeThrough(limit)).arrayBuffer();
  if (size > MAX_HTML_BYTES) {
    throw new Error(`It is over the limit of ${formatBytes(MAX_HTML_BYTES)}.`);
  }
  return new Uint8Array(bytes);
}

async function download(
  url: string,
  signal: AbortSignal,
): Promise<{ html: string; baseUrl: string }> {
  const response = await fetch(url, { credentials: 'omit', referrerPolicy: 'no-referrer', signal });
  if (!response.ok) throw new Error(`The server answered with status ${response.status}.`);
  const type = response.headers.get('content-type') ?? 'text/html';
  const isPlain = /^text\/plain/i.test(type);
  if (!isPlain && !/^(text\/html|application\/xhtml\+xml)/i.test(type)) {
    throw new Error(`It is ${type}, not HTML.`);
  }
  const bytes = await readLimited(response);
  const text = decodeHtml(bytes, type);
  const html = isPlain
    ? `<pre>${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>`
    : text;
  return { html, baseUrl: response.url };
}

/** Rejects with a sentence for the person. */
export async function fetchHtml(url: string, signal: AbortSignal): ReturnType<typeof download> {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), PAGE_TIMEOUT_SECONDS * 1000);
  try {
    return await download(url, anySignal(signal, stop.signal));
  } catch (cause) {
    if (stop.signal.aborted) {
      throw new Error(`It did not arrive within ${PAGE_TIMEOUT_SECONDS} seconds.`, { cause });
    }
    if (!(cause instanceof TypeError)) throw cause;
    throw new Error('It cannot be reached, or this window is not allowed to read it.', { cause });
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}
