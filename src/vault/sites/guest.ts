// A passkey that is not this vault's signs with its own root, and nothing of it is stored.
import { rootOfPasskey } from '../roots/derive.ts';
import { only } from '../roots/roots.ts';
import type { PasskeyAnswer } from '../unlocking/passkey-key.ts';
import { rootFrom } from '../unlocking/passkeys.ts';
import { signWith, type Attempt, type UnsignedClaims } from './sign-receipt.ts';
import { SiteKeys, type Consent } from './site-keys.ts';

async function keysOf(guest: PasskeyAnswer, origin: string): Promise<SiteKeys> {
  const roots = only(await rootFrom(guest));
  return new SiteKeys({
    roots,
    masterRoot: await rootOfPasskey(guest.secret),
    forgotten: { origin, counter: 0, keys: [] },
  });
}

export async function holdsListedKey(
  guest: PasskeyAnswer,
  origin: string,
  listed: readonly string[],
): Promise<boolean> {
  const keys = await keysOf(guest, origin);
  return listed.length > 0 && (await keys.find(listed)) !== undefined;
}

export async function signAsGuest(
  guest: PasskeyAnswer,
  claims: UnsignedClaims,
  listed: readonly string[],
  consent?: Consent,
): Promise<Attempt> {
  const keys = await keysOf(guest, claims.aud);
  const used = await keys.choose(listed, consent);
  if (typeof used === 'string') return { obstacle: used };
  return { receipt: await signWith({ key: await keys.keyOf(used) }, claims) };
}
