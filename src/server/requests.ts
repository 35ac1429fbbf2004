import { systemRandom } from '../primitives/random.ts';
import { sha256, toBase64url } from '../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { MAX_OPEN_REQUESTS } from '../protocol/limits.ts';
import type { RequestContent, TinguinRequest } from '../protocol/request.ts';
import { createRequest } from '../verify/create-request.ts';
import type { Site } from './site.ts';

export const LINK_PATH = '/tinguin/';

export interface Asked {
  /** For `get`, `wait` and `cancel`. Keep it with your order. */
  id: string;
  /** For the page to hand to TINGUIN. */
  request: TinguinRequest;
  /** A page on your origin at which the person can answer. It is given only here, and cannot be had again. */
  link: string;
}

export function hashOfToken(token: string): Promise<string> {
  return sha256(token);
}

/**
 * The challenge is also the request's id. One that starts with a dash is drawn again, because
 * `tinguin verify` would read it as a flag.
 */
function newRequest(
  content: RequestContent,
  options: { expiresIn?: number } | undefined,
): TinguinRequest {
  const request = createRequest(content, options);
  return request.challenge.startsWith('-') ? newRequest(content, options) : request;
}

export async function ask(
  { origin, ledger, checkSigner }: Site,
  name: string,
  content: RequestContent,
  options: { expiresIn?: number } | undefined,
): Promise<Asked> {
  const { signer } = { ...content };
  checkArgument(
    !signer || checkSigner !== undefined,
    'To ask for a certified signer, pass checkSigner to createConfirmations.',
  );
  await ledger.sweep();
  const token = toBase64url(systemRandom(32));
  const linkHash = await hashOfToken(token);

  return ledger.change(name, (account) => {
    const keys = signer ? [] : account.keys.map(({ thumbprint }) => thumbprint);
    const request = newRequest({ ...(keys.length > 0 && { keys }), ...content }, options);
    const open = Object.entries(account.open).filter(([, expiry]) => expiry >= Date.now());
    if (open.length >= MAX_OPEN_REQUESTS)
      throw new TinguinError(
        'busy',
        `The account is at the limit of ${MAX_OPEN_REQUESTS} open requests. Cancel some first.`,
      );
    const id = request.challenge;
    account.open = { ...Object.fromEntries(open), [id]: Date.parse(request.expiresAt) };
    return {
      value: { id, request, link: origin + LINK_PATH + token },
      entry: { confirmation: { id, state: 'open', account: name, request }, linkHash },
    };
  });
}

/** Ends a request without a receipt. It says whether that was still open. */
export async function endUnsigned(
  { ledger }: Site,
  id: string,
  state: 'cancelled' | 'declined',
): Promise<boolean> {
  const name = (await ledger.entry(id))?.confirmation.account;
  if (name === undefined) return false;
  return ledger.change(name, async (account) => {
    const entry = await ledger.entry(id);
    if (entry?.confirmation.state !== 'open') return { value: false };
    Reflect.deleteProperty(account.open, id);
    return { value: true, entry: { ...entry, confirmation: { ...entry.confirmation, state } } };
  });
}
