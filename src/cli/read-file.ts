import { createReadStream } from 'node:fs';
import { formatBytes, MAX_RECEIPT_FILE_BYTES } from '../protocol/limits.ts';
import { decodeText } from '../protocol/text/decode-text.ts';

const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not read it',
};

/** A file that the user named, or standard input for `-`. */
export async function readBytes(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    const source: AsyncIterable<Buffer> = path === '-' ? process.stdin : createReadStream(path);
    for await (const chunk of source) {
      size += chunk.length;
      if (size > MAX_RECEIPT_FILE_BYTES) {
        throw new Error(`it is over the limit of ${formatBytes(MAX_RECEIPT_FILE_BYTES)}`);
      }
      chunks.push(chunk);
    }
  } catch (cause) {
    const { code = '', message } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot read ${path}: ${REASONS[code] ?? message}.`, { cause });
  }
  return Buffer.concat(chunks);
}

/** In whatever encoding it was saved. */
export async function readTextFile(path: string): Promise<string> {
  return decodeText(await readBytes(path));
}

/** The JSON object in a file, whatever text stands around it. */
export async function readJsonFile(path: string): Promise<unknown> {
  const text = await readTextFile(path);
  try {
    return JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
  } catch (cause) {
    // The parser's own message quotes the file, which may be a private key given by mistake.
    throw new Error(`Cannot read ${path}: it holds no whole JSON object.`, { cause });
  }
}
