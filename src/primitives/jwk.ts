import { fromBase64url, sha256 } from '../protocol/bytes.ts';
import { canonicalJson } from '../protocol/receipt.ts';

const PUBLIC_MEMBERS = ['kty', 'crv', 'x', 'y', 'n', 'e'] as const;
const SECRET_MEMBERS = ['k', 'd', 'p', 'q', 'dp', 'dq', 'qi'] as const;

function pick(jwk: JsonWebKey, members: readonly (keyof JsonWebKey)[]): JsonWebKey {
  return Object.fromEntries(members.filter((name) => name in jwk).map((name) => [name, jwk[name]]));
}

/** The key's numbers, without what another program said about their use. */
export function bareJwk(jwk: JsonWebKey): JsonWebKey {
  return pick(jwk, [...PUBLIC_MEMBERS, ...SECRET_MEMBERS]);
}

export function publicJwk(jwk: JsonWebKey): JsonWebKey {
  return pick(jwk, PUBLIC_MEMBERS);
}

export function bitsOf({ crv, k, n }: JsonWebKey): number {
  if (crv) return crv === 'P-384' ? 384 : 256;
  const bytes = fromBase64url(k ?? n ?? '');
  return 8 * bytes.length - (n ? Math.clz32(bytes[0] ?? 0) - 24 : 0);
}

/** RFC 7638. Both halves of a pair have the same. */
export function fingerprintOf(jwk: JsonWebKey): Promise<string> {
  return sha256(canonicalJson(pick(jwk, [...PUBLIC_MEMBERS, 'k'])));
}
