import { randomUUID } from 'node:crypto';
import { getCookie, setCookie } from 'hono/cookie';

/**
 * @typedef {object} Account
 * @property {import('tinguin/verify').ReceiptKey[]} keys Empty until the first receipt.
 * @property {string} [sessionKey] Stored at the first sealed request.
 * @property {{ challenge: string, code: string }} [enrolment] Open while a new key is awaited.
 * @property {Map<string, import('tinguin/verify').TinguinRequest>} open Requests, by challenge.
 */

/** A real shop keeps these in its database, behind its log-in. Here a cookie is the account. */
const accounts = /** @type {Map<string, Account>} */ (new Map());

/**
 * @param {import('hono').Context} context
 * @returns {Account}
 */
export function accountOf(context) {
  const known = accounts.get(getCookie(context, 'buyer') ?? '');
  if (known) return known;
  const id = randomUUID();
  const account = { keys: [], open: new Map() };
  accounts.set(id, account);
  setCookie(context, 'buyer', id, { httpOnly: true, sameSite: 'Lax' });
  return account;
}
