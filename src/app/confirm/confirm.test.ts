import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { quickPasswords, SET_UP } from '../../../test-support/vaults.ts';
import { createMemoryArchive } from '../../archive/memory.ts';
import { createRequest } from '../../verify/index.ts';
import { createApp } from '../context/app.ts';
import { confirm } from './confirm.ts';

const origin = 'https://a-site-that-keeps-asking.example';
const MINUTE = 60_000;
const CONTENTS = {
  'a payment': {
    type: 'payment',
    payee: { name: 'Shop' },
    amount: { value: '1', currency: 'EUR' },
  },
};
CONTENTS['a certified payment'] = { ...CONTENTS['a payment'], signer: { certified: true } };

let app;
beforeEach(async () => {
  quickPasswords();
  vi.stubGlobal('location', { origin: 'https://tinguin.example' });
  vi.useFakeTimers({ toFake: ['Date'] });
  app = createApp(createMemoryArchive(), () => undefined);
  await app.vault.create(SET_UP);
});
afterEach(() => vi.useRealTimers());

const firstWindow = () => {
  const { prompts, front } = app.manager.store.getState();
  return (prompts[0]?.session ?? front)?.store.getState().windows[0]?.window;
};

async function show(content, options) {
  const withdrawal = new AbortController();
  const request = createRequest(content, options);
  const ending = confirm(app, { origin, request, via: 'popup', signal: withdrawal.signal });
  await vi.waitUntil(firstWindow, { timeout: 30_000, interval: 5 });
  return { ending, withdraw: () => withdrawal.abort() };
}

test.each(Object.keys(CONTENTS))(
  'a site that asks for %s and withdraws it does not put off the idle lock',
  async (name) => {
    vi.advanceTimersByTime(4 * MINUTE);
    const { ending, withdraw } = await show(CONTENTS[name]);
    withdraw();
    expect(await ending).toMatchObject({ type: 'unsigned', error: { code: 'aborted' } });
    expect(app.vault.isUnlocked()).toBe(true);
    vi.advanceTimersByTime(MINUTE);
    expect(app.vault.isUnlocked()).toBe(false);
  },
);

test('a request that expires between Approve and signing is not signed', async () => {
  const { ending } = await show(CONTENTS['a payment'], { expiresIn: 60 });
  // The watch on the clock must not get there first.
  vi.spyOn(AbortController.prototype, 'abort').mockImplementation(() => undefined);
  firstWindow().press('left');
  vi.advanceTimersByTime(2 * MINUTE);
  expect(await ending).toMatchObject({ type: 'unsigned', error: { code: 'expired' } });
});
