// Which keys an account is known by.
import { thumbprintOf } from 'tinguin/verify';

/**
 * For a request's `keys`, so that TINGUIN signs with one that the shop accepts.
 *
 * @param {import('./accounts.js').Account} account
 * @returns {Promise<string[]>}
 */
export function thumbprintsOf(account) {
  return Promise.all(account.keys.map(thumbprintOf));
}

/**
 * For `verifyReceipt`.
 *
 * @param {import('./accounts.js').Account} account
 * @returns {import('tinguin/verify').Expectation['key']}
 */
export function expectedKeys(account) {
  return account.keys.length > 0 ? account.keys : 'first-use';
}

/**
 * Keeps the key that signed, and the one that it hands over to. So the old key is dropped as soon as
 * the new one has signed. With a database, this is one transaction.
 *
 * @param {import('./accounts.js').Account} account
 * @param {import('tinguin/verify').VerifiedReceipt} verified
 * @returns {boolean} False if another receipt has changed the keys meanwhile, and this one's is not among them.
 */
export function storeKeys(account, { key, nextKey }) {
  if (account.keys.length > 0 && !account.keys.some(({ x, y }) => x === key.x && y === key.y))
    return false;
  account.keys = nextKey ? [key, nextKey] : [key];
  return true;
}
