import { redirectForConfirmation, requestConfirmation, takeRedirectResult } from 'tinguin/client';
import { saveCard } from './cards.js';
import { checkOut } from './checkout.js';
import { element, explain, field, post, reveal, say, showBooks, showReceipt } from './page.js';

const shop = await (await fetch('/api/shop')).json();
const readBasket = showBooks(shop.books, shop.maxQuantity);

/**
 * The request being confirmed. A second click reuses it, so the server makes no second order.
 *
 * @type {Promise<import('tinguin/client').TinguinRequest> | undefined}
 */
let open;

/** What a redirect orders, if the popup fails. */
let lastOrder = {};

/**
 * @param {object} order
 * @returns {Promise<import('tinguin/client').TinguinRequest>}
 */
async function requestFor(order) {
  const { request } = await post('/api/orders', (lastOrder = order));
  if (!field('tamper').checked) return request;
  // This is what a hostile script could do. The window shows it, and the server refuses it.
  return { ...request, items: undefined, amount: { value: '0.01', currency: 'EUR' } };
}

/**
 * @param {string} receipt
 * @returns {Promise<void>}
 */
async function settle(receipt) {
  const { request, subject } = await post('/api/receipts', { receipt });
  const lent = subject && `Lent to ${subject.name ?? subject.userDN}, as ${subject.caDN} certifies`;
  showReceipt(lent ?? `${request.reference} is paid`, receipt);
}

/**
 * @param {() => Promise<import('tinguin/client').TinguinRequest>} makeRequest
 * @returns {Promise<void>}
 */
async function confirm(makeRequest) {
  const isFirstClick = !open;
  say('Confirm in the TINGUIN window.');
  try {
    // No await comes before requestConfirmation, or the browser would block the window.
    await settle(await requestConfirmation(shop.tinguinUrl, (open ??= makeRequest())));
  } finally {
    if (isFirstClick) open = undefined;
  }
}

/** @returns {Promise<void>} */
async function payOnPhone() {
  const { id, link, qrCode } = await post('/api/orders', { basket: readBasket() });
  say('');
  element('qr-code').setAttribute('src', `data:image/svg+xml,${encodeURIComponent(qrCode)}`);
  element('link').setAttribute('href', link);
  reveal('phone-panel');
  const { state, request, receipt } = await (await fetch(`/api/orders/${id}`)).json();
  if (state === 'accepted') showReceipt(`${request.reference} is paid`, receipt);
  else if (element('link').getAttribute('href') === link)
    say(`The request is ${state}. Nothing was charged.`);
}

const ACTIONS = {
  pay: () => confirm(() => requestFor({ basket: readBasket() })),
  club: () => confirm(() => requestFor({ club: true })),
  borrow: () => confirm(async () => (await post('/api/loans', {})).request),
  redirect: () => redirectForConfirmation(shop.tinguinUrl, requestFor(lastOrder)),
  phone: payOnPhone,
  checkout() {
    element('checkout').inert = true;
    return checkOut(shop.tinguinUrl, (lastOrder = { basket: readBasket() }), settle).finally(
      () => (element('checkout').inert = false),
    );
  },
  card: () => saveCard(shop.tinguinUrl),
  async enrol() {
    say(`A real shop would send this by mail: “${(await post('/api/codes', {})).mail}”`);
    element('recovery').hidden = false;
  },
  async prove() {
    await post('/api/keys', { code: field('code').value });
    say('Thank you. Your next payment enrols your new key.');
  },
};
for (const [id, action] of Object.entries(ACTIONS)) {
  Object.assign(element(id), { disabled: false, onclick: () => action().catch(explain) });
}

takeRedirectResult()
  .then((receipt) => (receipt ? settle(receipt) : undefined))
  .catch(explain);
