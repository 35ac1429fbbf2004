import * as v from 'valibot';
import { derivePasswordKey, newKdfParameters } from '../../primitives/argon2/password-key.ts';
import { chunksOf, readAll, type Data } from '../../primitives/data.ts';
import { wrap, unwrap } from '../../primitives/wrap.ts';
import { concat, fromBase64, toBase64url, utf8 } from '../../protocol/bytes.ts';
import { problem } from '../../protocol/language/problems.ts';
import { formatBytes, MAX_BACKUP_BYTES } from '../../protocol/limits.ts';
import { decodeText } from '../../protocol/text/decode-text.ts';
import { parseOrUndefined } from '../../protocol/text/json.ts';
import { unquote } from '../../protocol/text/unquote.ts';
import {
  idleSchema,
  kdfSchema,
  markSchema,
  passkeySchema,
  userIdSchema,
} from '../records/header.ts';

const FORMAT = 'tinguin-backup';
const VERSION = 2;
const PLACE = 'backup';
/** A backup names its format this near the start, which leaves room for the text of a mail. */
const START_BYTES = 1024 * 1024;

const contentSchema = v.object({
  createdAt: v.string(),
  userId: userIdSchema,
  masterKey: v.pipe(v.string(), v.regex(/^[\w-]{43}$/)),
  mark: markSchema,
  idleMinutes: v.optional(idleSchema),
  passkeys: v.optional(v.array(passkeySchema)),
  /** The stored options, as their own JSON text. */
  options: v.optional(v.string()),
  records: v.array(v.tuple([v.string(), v.looseObject({})])),
});

export type Backup = v.InferOutput<typeof contentSchema>;

const fileSchema = v.object({ v: v.picklist([1, VERSION]), kdf: kdfSchema, sealed: v.string() });

export async function writeBackupFile(backup: Backup, password: string): Promise<string> {
  const kdf = newKdfParameters();
  const sealed = await wrap(
    await derivePasswordKey(password, kdf),
    PLACE,
    utf8(JSON.stringify(backup)),
  );
  const file = `${JSON.stringify({ format: FORMAT, v: VERSION, kdf, sealed: toBase64url(sealed) })}\n`;
  if (file.length <= MAX_BACKUP_BYTES) return file;
  const limit = formatBytes(MAX_BACKUP_BYTES);
  throw problem(
    'too-large',
    'The backup would be over the limit of {limit}. Delete some large receipts.',
    { limit },
  );
}

async function namesFormat(file: Data): Promise<boolean> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunksOf(
    typeof file === 'string' ? file.slice(0, START_BYTES) : file,
  )) {
    chunks.push(chunk);
    if ((size += chunk.length) >= START_BYTES) break;
  }
  return decodeText(concat(chunks)).includes(`"${FORMAT}"`);
}

/** Checks the start of the file first, so that a large file of another kind is never read whole. */
async function readText(file: Data): Promise<string> {
  const branches = 'tee' in Object(file) ? (file as ReadableStream<Uint8Array>).tee() : undefined;
  const [start, whole] = branches ?? [file, file];
  if (await namesFormat(start)) return decodeText(await readAll(whole, MAX_BACKUP_BYTES));
  branches?.[1].cancel().catch(() => undefined);
  throw problem('wrong-format', 'This file is not a TINGUIN backup.');
}

export async function readBackupFile(file: Data, password: string): Promise<Backup> {
  const text = await readText(file);
  // No value holds white space, so lines that a mail program has wrapped can be joined.
  const json = parseOrUndefined(unquote(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1)));
  if (v.is(v.object({ v: v.number() }), json) && json.v > VERSION) {
    throw problem('newer-format', 'This backup was made by a newer TINGUIN. Nothing was changed.');
  }
  const sealed = v.is(fileSchema, json) && fromBase64(json.sealed);
  const broken = problem('damaged', 'This backup is damaged or cut short. Nothing was changed.');
  if (!sealed) throw broken;

  const plain =
    password !== '' && (await unwrap(await derivePasswordKey(password, json.kdf), PLACE, sealed));
  if (!plain) {
    throw problem('wrong-password', "That is not this backup's password, or the file was changed.");
  }
  const backup = parseOrUndefined(new TextDecoder().decode(plain));
  if (v.is(contentSchema, backup)) return backup;
  throw broken;
}
