// A statement on the wire. Its number is not sent: each side counts, and the keys vouch for the count.
import { concat, utf8, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { DirectionKeys } from './session-keys.ts';
import { badMessage, toWire } from './wire.ts';

export const KINDS = ['signed', 'authenticated', 'encrypted', 'signed-encrypted'] as const;
export type StatementKind = (typeof KINDS)[number];

interface Place {
  kind: StatementKind;
  number: number;
}

const labelOf = ({ kind, number }: Place): Bytes => utf8(`${kind} ${number}\n`);

/** A signed statement has a tag too, so that it has a direction even where both sides share a key. */
function keyFor(keys: DirectionKeys, kind: StatementKind): DirectionKeys['cipher'] {
  return kind === 'signed' ? keys.confirm : kind === 'authenticated' ? keys.mac : keys.cipher;
}

export async function protect(
  keys: DirectionKeys,
  statement: Place & { data: Bytes },
  signature: Bytes,
): Promise<string> {
  const { kind, data } = statement;
  const [key, label] = [keyFor(keys, kind), labelOf(statement)];
  if (!key)
    throw new TinguinError(
      'invalid-state',
      `For ${kind} statements, ask for ${kind === 'authenticated' ? 'mac' : 'cipher'} in neededAlgs.`,
    );
  const content = concat([
    Uint8Array.of(signature.length >> 8, signature.length & 0xff),
    signature,
    data,
  ]);
  if (kind.endsWith('encrypted')) return toWire(kind, await key.encipher(content, label));
  return toWire(kind, content, await key.sign(concat([label, content]), {}));
}

export async function unprotect(
  keys: DirectionKeys,
  place: Place,
  parts: Bytes[],
): Promise<[data: Bytes, signature: Bytes]> {
  const [key, label] = [keyFor(keys, place.kind), labelOf(place)];
  const [body, tag, surplus] = parts;
  const content = place.kind.endsWith('encrypted')
    ? body && !tag && (await key?.decipher(body, label))
    : body && tag && !surplus && (await key?.verify(concat([label, body]), tag, {})) && body;
  if (!content) throw badMessage('was changed, repeated or sent out of turn');
  const end = 2 + 256 * (content[0] ?? 0) + (content[1] ?? 0);
  return [content.slice(end), content.slice(2, end)];
}
