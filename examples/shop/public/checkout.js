// A checkout in two sessions of one TINGUIN window.

import { openSession } from 'tinguin/client';
import { post, say } from './page.js';

/** @typedef {import('tinguin/client').SiteSession} Session */
/** @typedef {Extract<import('tinguin/client').TinguinRequest, { type: 'payment' }>} Payment */

/** @type {import('tinguin/client').ViewSpec[]} */
const DELIVERY = [
  { type: 'EditField', name: 'name', label: 'Name', mustInput: true },
  { type: 'TextArea', name: 'address', label: 'Address', mustInput: true },
  {
    type: 'RadioGroup',
    name: 'by',
    label: 'Delivery',
    options: ['By post', 'By penguin'],
    value: 'By post',
  },
  { type: 'CheckBox', name: 'gift', label: 'Wrap it as a gift' },
];

/**
 * @param {unknown} text
 * @returns {string} The text as HTML.
 */
function escape(text) {
  return Object.assign(document.createElement('p'), { textContent: String(text) }).innerHTML;
}

/**
 * @param {Payment} payment
 * @returns {string}
 */
function summaryOf({ items = [], amount }) {
  const rows = items.map(
    ({ label, quantity, amount }) => `<tr><td>${escape(label)}<td>${quantity}<td>${amount}`,
  );
  return `<table><tr><th>Book<th>Copies<th>${amount.currency}${rows.join('')}
    <tr><th colspan="2">Total<th>${amount.value}</table>`;
}

/**
 * @param {Session} session
 * @param {Payment} payment
 * @returns {Promise<boolean>} Whether the buyer goes on.
 */
async function takeOrder(session, payment) {
  const form = await session.addWindow(
    { type: 'FreeDialog', title: 'Delivery', views: DELIVERY, buttons: ['Continue', 'Cancel'] },
    'AUTO_PLACE_VERT',
  );
  const summary = summaryOf(payment);
  const doc = await session.addWindow(
    { type: 'HTMLDoc', title: 'Your books', html: summary },
    'AUTO_PLACE_VERT',
  );
  await session.setStatusText('Step 1 of 3: where shall the books go?');
  if ((await form.modally()) !== 'Continue') return false;
  await session.removeWindow(form);
  await doc.update({ html: `${summary}<p>They go to ${escape(form.getResult().name)}.</p>` });

  const progress = await session.addWindow(
    { type: 'ProgressBar', title: 'Stock', action: 'Reserving your books' },
    'AUTO_PLACE_CENTER',
  );
  for (let percentage = 0; percentage <= 100; percentage += 10) {
    void progress.update({ percentage });
    await new Promise((resolve) => setTimeout(resolve, 80));
  }
  await session.removeWindow(progress);
  await session.setStatusText('Your books are reserved. Go on in the Payment session.');
  return true;
}

/**
 * @param {Session} session
 * @param {Payment} payment
 * @returns {Promise<string>} The payment's receipt.
 */
async function takePayment(session, payment) {
  await session.setStatusText('Step 2 of 3: our terms.');
  const { request } = await post('/api/terms', {});
  const receipt = await session.requestConfirmation(request);
  await post('/api/receipts', { receipt });
  await session.removeAllWindows();
  await session.setStatusText('Step 3 of 3: the payment.');
  return session.requestConfirmation(payment);
}

/**
 * @param {string} tinguinUrl
 * @param {object} order
 * @param {(receipt: string) => Promise<void>} settle
 * @returns {Promise<void>}
 */
export async function checkOut(tinguinUrl, order, settle) {
  say('Go on in the TINGUIN window.');
  // The first session opens the window, so no await comes before it.
  const ordering = await openSession(tinguinUrl, 'Order');
  /** @type {Session | undefined} */
  let paying;
  try {
    paying = await openSession(tinguinUrl, 'Payment');
    const html =
      '<p>Our terms and the payment will appear here, once the Order session is done.</p>';
    await paying.addWindow({ type: 'HTMLDoc', title: 'Payment', html });
    /** @type {Payment} */
    const payment = (await post('/api/orders', order)).request;
    if (!(await ordering.withLock(() => takeOrder(ordering, payment)))) {
      return say('You cancelled. Nothing was charged.');
    }
    await settle(await takePayment(paying, payment));
  } finally {
    ordering.end();
    paying?.end();
  }
}
