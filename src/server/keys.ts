// Which keys an account is known by. These change the account in memory, and the caller commits it.
import { TinguinError } from '../protocol/errors.ts';
import { MAX_ACCOUNT_KEYS } from '../protocol/limits.ts';
import type { ReceiptKey } from '../protocol/receipt.ts';
import type { Account, AccountKey } from './records.ts';

export interface NamedKey {
  thumbprint: string;
  key: ReceiptKey;
}

export function findKey({ keys }: Account, thumbprint: string | undefined): AccountKey | undefined {
  return keys.find((each) => each.thumbprint === thumbprint);
}

export function mayEnrol({ hasEnrolled, newKeyUntil = 0 }: Account): boolean {
  return !hasEnrolled || Date.now() < newKeyUntil;
}

function add(account: Account, named: NamedKey): AccountKey {
  const added = { ...named, addedAt: new Date().toISOString(), hasSigned: false };
  account.keys.push(added);
  return added;
}

function drop(account: Account, thumbprint: string): void {
  account.keys = account.keys.filter((each) => each.thumbprint !== thumbprint);
  for (const each of account.keys) if (each.successor === thumbprint) delete each.successor;
}

function enrol(account: Account, named: NamedKey): AccountKey {
  if (!mayEnrol(account)) {
    throw new TinguinError(
      'key-mismatch',
      'The receipt was signed with a key that this account does not have. If the person has lost their key, and has proved who they are, call allowNewKey.',
    );
  }
  if (account.keys.length >= MAX_ACCOUNT_KEYS)
    throw new TinguinError(
      'too-large',
      `The account is at the limit of ${MAX_ACCOUNT_KEYS} keys. Remove one first.`,
    );
  account.hasEnrolled = true;
  delete account.newKeyUntil;
  account.removed = account.removed.filter((each) => each !== named.thumbprint);
  return add(account, named);
}

/**
 * Records `next` as the signer's only successor. An earlier successor is removed if it never signed
 * and no other key names it.
 */
function nameSuccessor(account: Account, signer: AccountKey, next: NamedKey): void {
  if (account.removed.includes(next.thumbprint) || next.thumbprint === signer.thumbprint) return;
  const earlier = findKey(account, signer.successor);
  if (earlier?.thumbprint === next.thumbprint) return;
  const isNamedByOthers = account.keys.some(
    (each) => each !== signer && each.successor === signer.successor,
  );
  if (earlier && !earlier.hasSigned && !isNamedByOthers) drop(account, earlier.thumbprint);
  if (!findKey(account, next.thumbprint) && account.keys.length < MAX_ACCOUNT_KEYS)
    add(account, next);
  if (findKey(account, next.thumbprint)) signer.successor = next.thumbprint;
}

/**
 * Takes note of a receipt's key and its `next_key`.
 *
 * @throws `key-mismatch` for a key that is not the account's, and may not become so.
 */
export function noteSignature(
  account: Account,
  signed: NamedKey,
  next: NamedKey | undefined,
): void {
  const signer = findKey(account, signed.thumbprint) ?? enrol(account, signed);
  signer.hasSigned = true;
  account.keys = account.keys.filter(({ successor }) => successor !== signer.thumbprint);
  if (next) nameSuccessor(account, signer, next);
}

/** It says whether the account had the key. */
export function removeKey(account: Account, thumbprint: string): boolean {
  if (!findKey(account, thumbprint)) return false;
  drop(account, thumbprint);
  account.removed.push(thumbprint);
  return true;
}
