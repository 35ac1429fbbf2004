import { traitsOf, type SymmetricAlgorithm } from '../primitives/algorithms.ts';
import { hkdf } from '../primitives/hkdf.ts';
import type { ModuleKey } from '../primitives/module/module.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import { toBase64url, type Bytes } from '../protocol/bytes.ts';
import type { Agreed } from './negotiation.ts';
import { PROTOCOL } from './transcript.ts';

export type Role = 'initiator' | 'responder';

/** The keys for what one side sends. */
export interface DirectionKeys {
  confirm: Required<ModuleKey>;
  cipher: Required<ModuleKey> | undefined;
  mac: Required<ModuleKey> | undefined;
}

export interface SessionKeys extends Record<Role, DirectionKeys> {
  /** Public, and different for each session. */
  sessionId: string;
}

/**
 * Draws every key from the exchanged secret, and wipes it.
 *
 * @param opening The two first messages. Later ones are left out, or the side that spoke last could
 *   try many wordings, and so pick among keys.
 */
export async function deriveKeys(
  { hash, cipher, mac }: Agreed,
  secret: Bytes,
  opening: Bytes,
): Promise<SessionKeys> {
  const salt = await webCryptoModule.hash(hash, opening);
  const draw = async (purpose: string, bits: number): Promise<string> =>
    toBase64url(await hkdf(secret, `${PROTOCOL} ${purpose}`, { hash, salt, bits }));
  async function key(purpose: string, algorithm: SymmetricAlgorithm): Promise<Required<ModuleKey>> {
    const k = await draw(purpose, traitsOf(algorithm).bits[0]);
    return (await webCryptoModule.loadKey(algorithm, { kty: 'oct', k })) as Required<ModuleKey>;
  }
  const direction = async (role: Role): Promise<DirectionKeys> => ({
    confirm: await key(`${role} confirm`, `HMAC-${hash}`),
    cipher: cipher && (await key(`${role} cipher`, cipher)),
    mac: mac && (await key(`${role} mac`, mac)),
  });
  const keys = {
    sessionId: await draw('id', 256),
    initiator: await direction('initiator'),
    responder: await direction('responder'),
  };
  secret.fill(0);
  return keys;
}
