import {
  approve,
  button,
  closing,
  field,
  pickMenu,
  popupFrom,
  requestOf,
  tab,
  unlock,
} from './support/person.ts';
import { ask, askInTurn, closed, onClick, outcome, payment, visit } from './support/site.ts';
import { expect, test } from './support/test.ts';

test.use({ returning: true });
test.beforeEach(({ page, site }) => visit(page, site));

async function shown(page, request = payment()) {
  const popup = await ask(page, request);
  await requestOf(popup).waitFor();
  return popup;
}

test('Decline ends with declined', async ({ page }) => {
  const popup = await shown(page);
  await closing(popup, button(popup, 'Decline').click());
  expect(await outcome(page)).toMatchObject({ code: 'declined' });
});

for (const [name, act] of Object.entries({
  'closing the window': (popup) => popup.close(),
  async 'ending the session'(popup) {
    await pickMenu(popup, 'Menu', 'Home');
    await tab(popup, 'Payment').click();
    await button(popup, 'End session').click();
  },
})) {
  test(`${name} ends with closed`, async ({ page }) => {
    await act(await shown(page));
    expect(await outcome(page)).toMatchObject({ code: 'closed' });
  });
}

test('a reload ends with closed, and the window explains itself', async ({ page }) => {
  const popup = await shown(page);
  await popup.reload();
  expect(await outcome(page)).toMatchObject({ code: 'closed' });
  await expect(popup.getByText('This window has lost the site')).toBeVisible();
});

test('a call with no click ends with popup-blocked @windows', async ({ page, site }) => {
  // Playwright's own calls count as clicks, so the page reports by itself.
  const reported = page.waitForEvent('console');
  await page.addInitScript(() =>
    addEventListener('load', () =>
      requestConfirmation(tinguinUrl, {}).catch(({ code }) => console.log(code)),
    ),
  );
  await page.goto(site.replace('127.0.0.1', 'localhost'));
  expect((await reported).text()).toBe('popup-blocked');
});

test('the signal ends it with aborted', async ({ page }) => {
  const popup = await shown(page);
  await page.evaluate(() => withdrawal.abort());
  expect(await outcome(page)).toMatchObject({ code: 'aborted' });
  await closed(popup);
});

test('a withdrawal during the password prompt leaves the window open', async ({ page }) => {
  const popup = await shown(page);
  await approve(popup);
  await field(popup, 'Password').pressSequentially('ping');
  await page.evaluate(() => withdrawal.abort());
  await expect(popup.getByText('The site withdrew its request')).toBeVisible();
  await expect(field(popup, 'Password')).toBeHidden();
});

for (const stage of ['on screen', 'in the password prompt']) {
  test(`a request that expires ${stage} ends on both sides`, async ({ page }) => {
    const popup = await shown(page);
    if (stage !== 'on screen') {
      await approve(popup);
      await field(popup, 'Password').pressSequentially('ping');
    }
    await popup.evaluate((later) => (Date.now = () => later), Date.now() + 901_000);
    expect(await outcome(page)).toMatchObject({ code: 'expired' });
    await expect(button(popup, 'Close this window')).toBeVisible();
    // The page leaves in a timer of its own, and the window hears of it before it has drawn twice.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    await popup.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
    await expect(popup.getByText('This request has expired')).toBeVisible();
    await expect(popup.getByRole('dialog')).toHaveCount(0);
  });
}

test('Cross-Origin-Opener-Policy ends it with disconnected', async ({ page, site }) => {
  await visit(page, `${site}/?Cross-Origin-Opener-Policy=same-origin`);
  const popup = await ask(page, payment());
  expect(await outcome(page)).toEqual({
    code: 'disconnected',
    message: expect.stringMatching(/Cross-Origin-Opener-Policy.*redirect/),
  });
  await expect(popup.getByText('This window has lost the site')).toBeVisible();
});

test('same-origin-allow-popups works', async ({ page, site }) => {
  await visit(page, `${site}/?Cross-Origin-Opener-Policy=same-origin-allow-popups`);
  await expect(requestOf(await ask(page, payment()))).toContainText('Example Books');
});

for (const [name, leave] of Object.entries({
  reloads: (page) => page.reload(),
  closes: (page) => page.close(),
})) {
  test(`when the site ${name}, its request is withdrawn`, async ({ page }) => {
    const popup = await shown(page);
    await leave(page);
    await expect.poll(() => popup.isClosed()).toBe(true);
  });
}

test('the window opens at once for a request that comes later', async ({ page }) => {
  const popup = await onClick(page, () =>
    requestConfirmation(tinguinUrl, new Promise((resolve) => (window.deliver = resolve))),
  );
  await expect(popup.getByText('Waiting for the site')).toBeVisible();
  await page.evaluate((request) => deliver(request), payment());
  await expect(requestOf(popup)).toContainText('42.50 EUR');
});

test('a receipt wins over a window that closes as it is sent @windows', async ({ page }) => {
  const popup = await shown(page);
  await popup.evaluate(() => {
    const { postMessage } = MessagePort.prototype;
    MessagePort.prototype.postMessage = function (message) {
      postMessage.call(this, message);
      if (message?.type === 'result') window.close();
    };
  });
  await approve(popup);
  await unlock(popup);
  expect(await outcome(page)).toEqual({ value: expect.stringMatching(/^ey/) });
});

test('cancelling the password goes back to the request, unapproved', async ({ page }) => {
  const popup = await shown(page);
  await approve(popup);
  await field(popup, 'Password').press('Escape');
  await expect(field(popup, 'Password')).toBeHidden();
  await expect(button(popup, 'Approve')).toBeEnabled();
  await expect(button(popup, 'Approve')).not.toBeFocused();
  expect(await page.evaluate(() => outcomes)).toEqual([]);
});

test('the window refuses a malformed request, and names the field', async ({ page }) => {
  const faults = {
    'amount.value must be a decimal': { amount: { value: 42.5, currency: 'EUR' } },
    'amount.value must not be negative': { amount: { value: '-1', currency: 'EUR' } },
    'amount.currency': { amount: { value: '1', currency: 'XYZ' } },
    'tip is not a known field': { tip: '1' },
    'items add up to 1.00': { items: [{ label: 'Pin', amount: '1' }] },
  };
  const popup = await askInTurn(
    page,
    Object.values(faults).map((fault) => ({ ...payment(), ...fault })),
  );
  for (const words of Object.keys(faults)) {
    expect(await outcome(page)).toEqual({
      code: 'invalid-request',
      message: expect.stringContaining(words),
    });
  }
  await expect(popup.getByText('items add up to 1.00')).toBeVisible();
});

test('after one ending, the next click works', async ({ page }) => {
  await (await shown(page)).close();
  await outcome(page);
  await expect(requestOf(await popupFrom(page, 'Ask'))).toBeVisible();
});
