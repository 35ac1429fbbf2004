// A sealed request: the card's number goes from TINGUIN to this server, and the page cannot read it.

import { generateKeyPairSync } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createSealedHandler, SealedRefusal } from 'tinguin/statements';
import { createRequest } from 'tinguin/verify';
import { expectedKeys, storeKeys, thumbprintsOf } from './keys.js';

const TEST_NUMBERS = ['4242424242424242', '4111111111111111', '5555555555554444'];

/**
 * Buyers pin the server's key, so it is kept between starts.
 *
 * @param {string} origin
 * @returns {Promise<import('tinguin/statements').SealedHandler>}
 */
export function sealedHandlerFor(origin) {
  const path = process.env.SHOP_KEY ?? new URL('shop.key', import.meta.url);
  if (!existsSync(path)) {
    const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    writeFileSync(path, privateKey.export({ type: 'pkcs8', format: 'pem' }), { mode: 0o600 });
  }
  const certificate = process.env.SHOP_CERTIFICATE
    ? readFileSync(process.env.SHOP_CERTIFICATE)
    : undefined;
  return createSealedHandler({ origin, key: readFileSync(path), certificate });
}

/** @type {import('tinguin/verify').RequestContent} */
const CARD_FORM = {
  type: 'form',
  title: 'Save a card',
  views: [
    { type: 'EditField', name: 'holder', label: 'Name on the card', mustInput: true },
    {
      type: 'PasswordField',
      name: 'number',
      label: 'Card number',
      hint: 'Never a real one. Use 4242 4242 4242 4242.',
      mustInput: true,
    },
  ],
};

/**
 * @param {import('tinguin/statements').SealedHandler} sealed
 * @param {Request} post
 * @param {import('./accounts.js').Account} account
 * @returns {Promise<Response>}
 */
export function saveCard(sealed, post, account) {
  return sealed.handle(post, {
    request: async () => createRequest({ ...CARD_FORM, keys: await thumbprintsOf(account) }),
    key: expectedKeys(account),
    sessionKey: account.sessionKey ?? 'first-use',
    accept({ sessionKey, secrets, ...verified }) {
      // Of two first sessions at once, only one may enrol its keys.
      if (!storeKeys(account, verified) || (account.sessionKey ??= sessionKey) !== sessionKey) {
        throw new SealedRefusal('This account has another key.');
      }
      const number = (secrets.number ?? '').replace(/[\s-]/g, '');
      if (!TEST_NUMBERS.includes(number))
        throw new SealedRefusal('This shop takes test numbers only, and has not kept that one.');
      // A real shop would now hand the number to its bank.
      return { ending: number.slice(-4) };
    },
  });
}
