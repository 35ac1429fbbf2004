import * as v from 'valibot';
import { algorithmsFor, type KeyAlgorithm } from '../../primitives/algorithms.ts';
import { bitsOf, fingerprintOf, publicJwk } from '../../primitives/jwk.ts';
import { checkArgument } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import { msg, t } from '../../protocol/language/words.ts';
import { MAX_NAME_CHARACTERS } from '../../protocol/limits.ts';

/** Stands for a key, and holds no secret. It is plain data, so it can be stored or sent as JSON. */
export interface CryptoKeyInfo {
  /** `CryptoKeyInfo_<user>_<algorithm>_<serial>`, with `sk_` or `pk_` before a pair's serial. */
  readonly id: string;
  readonly name: string;
  readonly type: 'symmetric' | 'secret' | 'public';
  readonly algorithm: KeyAlgorithm;
  readonly bits: number;
  /** The RFC 7638 thumbprint. */
  readonly fingerprint: string;
  /** ISO 8601. */
  readonly createdAt: string;
  /** For both halves of a pair. */
  readonly publicKey?: JsonWebKey;
}

export const keySchema = v.looseObject({
  id: v.string(),
  name: v.string(),
  algorithm: v.picklist(algorithmsFor('cipher', 'mac', 'pk-cipher', 'signature', 'legacy')),
  createdAt: v.string(),
  jwk: v.custom<JsonWebKey>((jwk) => v.is(v.record(v.string(), v.string()), jwk)),
});

export type StoredKey = v.InferOutput<typeof keySchema>;

export function keyId(
  userId: string,
  { algorithm, jwk }: Pick<StoredKey, 'algorithm' | 'jwk'>,
  serial: number,
): string {
  const half = jwk.k ? [] : [jwk.d ? 'sk' : 'pk'];
  return ['CryptoKeyInfo', userId, algorithm, ...half, serial].join('_');
}

export const serialOf = (id: string): number => Number(id.slice(id.lastIndexOf('_') + 1));

export async function infoOf({
  id,
  name,
  algorithm,
  createdAt,
  jwk,
}: StoredKey): Promise<CryptoKeyInfo> {
  const [bits, fingerprint] = [bitsOf(jwk), await fingerprintOf(jwk)];
  const common = { id, name, algorithm, bits, fingerprint, createdAt };
  if (jwk.k) return Object.freeze({ ...common, type: 'symmetric' });
  const publicKey = Object.freeze(publicJwk(jwk));
  return Object.freeze({ ...common, type: jwk.d ? 'secret' : 'public', publicKey });
}

export function publicHalfOf(info: CryptoKeyInfo): CryptoKeyInfo {
  return Object.freeze({ ...info, id: info.id.replace(/_sk_(\d+)$/, '_pk_$1'), type: 'public' });
}

const handleSchema = v.object({ id: v.string(), type: v.string(), algorithm: v.string() });

export function checkKeyInfo(info: unknown): void {
  checkArgument(
    v.is(handleSchema, info),
    'Pass a CryptoKeyInfo, as generateSymKey or listKeys gives it.',
  );
}

const NAME_RULE = msg('Use a name of 1 to {max} characters.');

const isName = (name: unknown): boolean =>
  typeof name === 'string' && name.trim() !== '' && name.length <= MAX_NAME_CHARACTERS;

export function nameProblem(name: string): string | undefined {
  return isName(name) ? undefined : t(NAME_RULE, { max: MAX_NAME_CHARACTERS });
}

export function checkName(name: unknown): void {
  if (!isName(name)) throw problem('invalid-argument', NAME_RULE, { max: MAX_NAME_CHARACTERS });
}
