import { throwIfAborted } from '../../protocol/abort.ts';
import { hasCode } from '../../protocol/errors.ts';
import { language } from '../../protocol/language/words.ts';
import type { FilledForm } from '../../protocol/messages.ts';
import { hashRequest } from '../../protocol/receipt.ts';
import {
  holdsListedKey,
  signAsGuest,
  signReceipt,
  type Consent,
  type UnsignedClaims,
} from '../../vault/sites/index.ts';
import type { PasskeyAnswer } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import { setUpWithPasskey } from '../prompts/set-up.ts';
import { refuseVaultPassword } from '../prompts/typed-text.ts';
import { unlock } from '../prompts/unlock.ts';
import { askAboutKey } from './ask-about-key.ts';
import { now } from './clock.ts';
import type { Confirmation } from './confirmation.ts';
import { checkNotExpired } from './expiry.ts';
import type { Presentation } from './requests/presentation.ts';

export { prepareSigning } from '../../vault/sites/index.ts';

/** Who signs: the vault's user, or else the holder of a passkey that opens no vault here. */
interface Signer {
  guest?: PasskeyAnswer | undefined;
  consent?: Consent;
}

async function unlockToSign(
  app: App,
  { origin, request, signal }: Confirmation,
  purpose: Presentation['purpose'],
): Promise<Signer> {
  const listed = request.keys ?? [];
  const signer: Signer = {};
  async function takeOtherPasskey(answer: PasskeyAnswer, refusal?: unknown): Promise<void> {
    const isListed = await holdsListedKey(answer, origin, listed);
    // The vault's own passkey gave an unexpected secret. Signing with that would give the person a
    // new identity, so refuse unless the site lists the resulting key.
    if (hasCode(refusal, 'wrong-password') && !isListed) throw refusal;
    signer.guest = answer;
  }
  await unlock(app, {
    signal,
    purpose: purpose(origin),
    isKnownToSite: listed.length > 0,
    takeOtherPasskey: request.signer ? undefined : takeOtherPasskey,
  }).catch((error: unknown) => {
    if (!signer.guest || !hasCode(error, 'locked')) throw error;
  });
  // Another window may have made the vault meanwhile, and its owner is no guest.
  return app.vault.isUnlocked() ? {} : signer;
}

/**
 * If this browser has no vault, sets one up with the guest's passkey. When the request lists keys,
 * the passkey must hold one of them, or the person must have agreed to go on without.
 */
async function makeVaultForGuest(
  app: App,
  { origin, request }: Confirmation,
  signer: Signer,
): Promise<Signer> {
  const { guest, consent } = signer;
  const listed = request.keys ?? [];
  if (!guest || (await app.vault.refresh()).status !== 'absent') return signer;
  if (listed.length > 0 && !consent && !(await holdsListedKey(guest, origin, listed)))
    return signer;
  await setUpWithPasskey(app, guest);
  return { consent };
}

async function restore(app: App, signal: AbortSignal, signer: Signer): Promise<Signer> {
  try {
    await (await import('../prompts/recovery.ts')).askToRestore(app, signal);
    return {};
  } catch (error) {
    if (!hasCode(error, 'declined')) throw error;
    return signer;
  }
}

/**
 * Signs an approved request, with set-up, unlocking and the choice of a key as needed. If the
 * person cancels set-up or unlocking, they must approve again.
 */
export async function sign(
  app: App,
  ask: Confirmation,
  { read, purpose, title, certified }: Presentation,
): Promise<FilledForm> {
  const { origin, request, via, signal, sessionKey } = ask;
  const { claims: approved, secrets = {}, typed = [] } = read();
  const hashing = hashRequest(request);

  for (let signer = await unlockToSign(app, ask, purpose); ;) {
    const { guest, consent } = (signer = await makeVaultForGuest(app, ask, signer));
    await refuseVaultPassword(app, typed, signal);
    const claims: UnsignedClaims = {
      v: 1,
      iss: location.origin,
      aud: origin,
      nonce: request.challenge,
      iat: Math.floor(now() / 1000),
      jti: crypto.randomUUID(),
      via,
      lang: language(),
      request_hash: await hashing,
      ...approved,
    };
    throwIfAborted(signal);
    checkNotExpired(request);
    const attempt = guest
      ? await signAsGuest(guest, claims, request.keys ?? [], consent)
      : await signReceipt(app.vault, claims, {
          title,
          request,
          consent,
          sessionKey,
          certified: await certified?.(),
        });
    if ('receipt' in attempt) {
      if (!guest) noteSigned(app, origin);
      return { receipt: attempt.receipt, secrets };
    }
    const remedy = await askAboutKey(app, ask, attempt.obstacle);
    signer = 'restore' in remedy ? await restore(app, signal, signer) : { guest, ...remedy };
  }
}

function noteSigned({ manager, firsts }: App, origin: string): void {
  firsts.setState({ hasSigned: true });
  for (const { store, origin: other } of manager.store.getState().sessions) {
    if (other === origin) store.setState({ isNewSite: false });
  }
}
