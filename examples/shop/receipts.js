import { HTTPException } from 'hono/http-exception';
import { createRequest, verifyReceipt } from 'tinguin/verify';
import { expectedKeys, storeKeys, thumbprintsOf } from './keys.js';

/**
 * Makes a request, and keeps the server's own copy until its receipt comes.
 *
 * @param {import('./accounts.js').Account} account
 * @param {import('tinguin/verify').RequestContent} content
 * @returns {Promise<import('tinguin/verify').TinguinRequest>}
 */
export async function openRequest(account, content) {
  for (const [challenge, { expiresAt }] of account.open) {
    if (Date.parse(expiresAt) < Date.now()) account.open.delete(challenge);
  }
  const request = createRequest({ keys: await thumbprintsOf(account), ...content });
  account.open.set(request.challenge, request);
  return request;
}

/**
 * @param {string} code
 * @param {string} message
 * @returns {HTTPException}
 */
export function refusal(code, message) {
  return new HTTPException(409, { res: Response.json({ code, message }) });
}

/**
 * Call it before any await, so that two copies of a receipt cannot both pass. With a database, this
 * is one DELETE … RETURNING.
 *
 * @param {import('./accounts.js').Account} account
 * @param {string} challenge
 * @returns {import('tinguin/verify').TinguinRequest}
 */
export function takeRequest(account, challenge) {
  const request = account.open.get(challenge);
  if (!request)
    throw refusal('unknown-challenge', 'This request was answered before, or never made.');
  account.open.delete(challenge);
  return request;
}

/**
 * Accepts a receipt once, for an open request of this account, under one of the account's keys.
 *
 * @param {import('./accounts.js').Account} account
 * @param {{ challenge: string, receipt: string, origin: string }} answer
 * @param {boolean} [isNewKey] The buyer has proved in another way that the account is theirs.
 * @returns {Promise<import('tinguin/verify').ReceiptClaims>}
 */
export async function acceptReceipt(account, { challenge, receipt, origin }, isNewKey = false) {
  const request = takeRequest(account, challenge);
  if (request.signer) throw refusal('no-certificate', 'This request needs a certified signer.');
  const verified = await verifyReceipt(receipt, {
    request,
    origin,
    key: isNewKey ? 'first-use' : expectedKeys(account),
  });
  if (isNewKey) Object.assign(account, { keys: [], sessionKey: undefined });
  if (!storeKeys(account, verified)) throw refusal('key-mismatch', 'This account has another key.');
  return verified.claims;
}
