import { TinguinError } from '../protocol/errors.ts';

export interface KeyLines {
  /** What looks like an age key, with the number of its line. */
  found: [text: string, line: number][];
  /** The numbers of the lines that are neither blank, a comment nor a key's. */
  skipped: number[];
}

const AGE_KEY = /\b(?:AGE-SECRET-KEY-(?:PQ-)?1|age1)\w+/gi;
const SSH_KEY = /\b(?:ssh|ecdsa)-[\w@.-]{1,60}\s+AAAA|BEGIN OPENSSH PRIVATE KEY/;
/** A plugin's identity, or the Bech32 of a key that has lost its start. */
const BROKEN_KEY = /AGE-PLUGIN-|[02-9ac-hj-np-z]{50}/i;

/** A comment is a line that starts with `#`, even where mail has quoted it, or a `#` after a key. */
function withoutComment(line: string): string {
  if (/^[\s>]*#/.test(line)) return '';
  const key = line.search(AGE_KEY);
  const comment = key < 0 ? -1 : line.indexOf('#', key);
  return comment < 0 ? line : line.slice(0, comment);
}

/** It takes the line's number and no cause, since either the line or a cause could quote a secret. */
export function brokenKey(line: number): TinguinError {
  return new TinguinError(
    'damaged',
    `The key on line ${line} is mistyped, cut short or a plugin's.`,
  );
}

/** Sorts the lines of an identity file, a recipients file or a pasted text. */
export function keyLines(text: string): KeyLines {
  const lines: KeyLines = { found: [], skipped: [] };
  for (const [i, whole] of text.split(/\r\n?|\n/).entries()) {
    const line = withoutComment(whole);
    if (SSH_KEY.test(line)) {
      throw new TinguinError(
        'unsupported',
        `Line ${i + 1} is an SSH key, which TINGUIN cannot use for files. Ask its owner for an age key, or put # before the line.`,
      );
    }
    if (BROKEN_KEY.test(line.replace(AGE_KEY, ''))) throw brokenKey(i + 1);
    const keys = line.match(AGE_KEY) ?? [];
    for (const key of keys) lines.found.push([key, i + 1]);
    if (keys.length === 0 && line.trim() !== '') lines.skipped.push(i + 1);
  }
  return lines;
}
