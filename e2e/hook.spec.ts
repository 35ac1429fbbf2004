import { createElement } from 'react';
import { renderToString } from 'react-dom/server';
import { useConfirmation } from 'tinguin/react';
import { approveInWindow, declineInWindow } from 'tinguin/testing';
import { expect, test } from './support/host.ts';
import { button, popupFrom, requestOf } from './support/person.ts';
import { closed, payment } from './support/site.ts';

test('the hook replaces its request, ends it on unmount, and offers the redirect', async ({
  page,
  host,
  tinguin,
}) => {
  const status = page.getByRole('status');
  const order = (value) =>
    page.evaluate(
      (request) => (window.request = request),
      payment({ amount: { value, currency: 'EUR' } }),
    );
  await page.goto(`${host}/checkout.html?tinguin=${tinguin}`);
  await expect(status).toHaveText('idle');

  await order('900.00');
  const popup = await popupFrom(page, 'Pay');
  await expect(requestOf(popup)).toContainText('900.00');
  await order('7.00');
  await button(page, 'Pay').click();
  await expect(requestOf(popup)).toContainText('7.00');
  await expect(status).toHaveText('open');
  await approveInWindow(popup);
  await expect(status).toHaveText('confirmed ey');
  expect(await page.evaluate(() => window.resolved)).toMatch(/^ey/);
  await closed(popup);

  await declineInWindow(await popupFrom(page, 'Pay'));
  await expect(status).toHaveText('failed declined');
  await expect(button(page, 'Without a popup')).toBeHidden();

  await page.evaluate(() => void (window.open = () => null));
  await button(page, 'Pay').click();
  await button(page, 'Without a popup').click();
  await approveInWindow(page);
  await expect(status).toHaveText('confirmed ey');

  await order('1.00');
  const last = await popupFrom(page, 'Pay');
  await requestOf(last).waitFor();
  await button(page, 'Leave').click();
  await closed(last);
});

test('the hook renders on a server', () => {
  expect(
    renderToString(createElement(() => useConfirmation('https://tinguin.example').state)),
  ).toBe('idle');
});
