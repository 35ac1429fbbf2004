import { approveInWindow } from 'tinguin/testing';
import { createRequest } from 'tinguin/verify';
import { approve, button, PASSWORD, popupFrom, unlessClosed } from './person.ts';

export function payment(changes = {}, options = {}) {
  return createRequest(
    {
      type: 'payment',
      payee: { name: 'Example Books', account: 'DE02120300000000202051' },
      amount: { value: '42.50', currency: 'EUR' },
      ...changes,
    },
    options,
  );
}

export const documentOf = (html, title = 'Terms') =>
  createRequest({ type: 'document', title, html });
export const formOf = (...views) => createRequest({ type: 'form', title: 'About you', views });

export async function visit(page, url) {
  await page.goto(url);
  await button(page, 'Ask').waitFor();
}

/** Runs `action(argument)` in the site's page on a real click, and resolves with the popup. */
export async function onClick(page, action, argument = undefined) {
  await page.evaluate((value) => (window.argument = value), argument);
  await page.evaluate(`void (window.action = () => (${action})(argument))`);
  return popupFrom(page, 'Ask');
}

export function ask(page, request) {
  return onClick(
    page,
    (request) => {
      window.withdrawal = new AbortController();
      return requestConfirmation(tinguinUrl, request, { signal: withdrawal.signal });
    },
    request,
  );
}

/** Asks for each request when the one before has ended, all in one window. */
export function askInTurn(page, requests) {
  return onClick(
    page,
    async (requests) => {
      for (const request of requests) await record(requestConfirmation(tinguinUrl, request));
    },
    requests,
  );
}

/** How the page's next call ends: `{ value }`, or `{ code, message }`. */
export async function outcome(page) {
  await page.waitForFunction(() => outcomes.length > 0, undefined, { polling: 20 });
  return page.evaluate(() => outcomes.shift());
}

export function decode(receipt) {
  const [header, claims] = receipt.split('.', 2).map((part) => Buffer.from(part, 'base64url'));
  return { header: JSON.parse(header), claims: JSON.parse(claims) };
}

/** A returning person approves, and the page gets the receipt. */
export async function receiptFor(page, request) {
  const popup = await ask(page, request);
  await approveInWindow(popup, { password: PASSWORD });
  const { value } = await outcome(page);
  await closed(popup);
  return value;
}

export async function closed(popup) {
  if (!popup.isClosed()) await popup.waitForEvent('close');
}

/** Approves a payment and presses the buttons that follow. It resolves with the receipt's claims. */
export async function payBy(page, buttons, options = {}) {
  const popup = await ask(page, { ...payment(), ...options });
  await approve(popup);
  for (const name of buttons) await button(popup, name).click().catch(unlessClosed);
  const { value } = await outcome(page);
  await popup.close();
  return decode(value).claims;
}
