import { TinguinError, messageOf } from '../../../protocol/errors.ts';
import { parseJson, parseRequest, type TinguinRequest } from '../../../protocol/request.ts';
import { decodeHtml } from '../../../protocol/text/decode-html.ts';
import { decodeText } from '../../../protocol/text/decode-text.ts';

/** What `createRequest` would add. A preview is never signed, so it need not be fresh. */
const ENVELOPE = { v: 1, challenge: 'preview'.repeat(4), expiresAt: '2100-01-01T00:00:00Z' };

/** A JSON object that comes before any tag, with whatever a chat or a mail put around it. */
function findJson(text: string): string | undefined {
  const start = /^[^<{]*(?=\{\s*["}])/.exec(text)?.[0].length;
  if (start === undefined) return /^\s*\{/.test(text) ? text : undefined;
  const end = text.lastIndexOf('}');
  return text.slice(start, end > start ? end + 1 : undefined);
}

function contentOf(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  if (text.includes('\0'))
    throw new TinguinError(
      'wrong-format',
      "This is not HTML or JSON. Save a word processor's file as a web page first.",
    );
  const json = findJson(text);
  if (json === undefined) return { type: 'document', title: 'Your title', html: decodeHtml(bytes) };
  try {
    return JSON.parse(json);
  } catch (error) {
    throw new TinguinError(
      'wrong-format',
      `This looks like JSON, but cannot be read. ${messageOf(error)}`,
    );
  }
}

/** Reads a document's HTML, or a request's JSON, by the checks that a real request passes. */
export function readDraft(bytes: Uint8Array): TinguinRequest {
  return parseRequest(parseJson(JSON.stringify({ ...ENVELOPE, ...(contentOf(bytes) as object) })));
}
