import { onTestFinished } from 'vitest';
import { createConfirmations } from '../src/server/index.ts';
import { createTestPerson } from '../src/testing/index.ts';

export const origin = 'https://shop.example';
export const tinguinUrl = 'https://tinguin.example';
export const PAYMENT = {
  type: 'payment',
  payee: { name: 'Example Books' },
  amount: { value: '42.50', currency: 'EUR' },
};

export const codeOf = (promise) =>
  promise.then(
    () => 'ok',
    ({ code }) => code,
  );
export const newPerson = () => createTestPerson({ tinguinUrl });

/** Confirmations that are closed after the test, and `pay`, which gives the code that a payment ends with. */
export async function newShop(options = {}) {
  const shop = await createConfirmations({ origin, tinguinUrl, database: ':memory:', ...options });
  onTestFinished(() => shop.close());
  async function pay(person, account = 'ada') {
    const { request } = await shop.ask(account, PAYMENT);
    return codeOf(shop.accept(account, await person.approve(request, { origin })));
  }
  const thumbprints = async (account = 'ada') =>
    (await shop.listKeys(account)).map(({ thumbprint }) => thumbprint);
  return { ...shop, pay, thumbprints };
}
