import {
  redirectForConfirmation,
  requestConfirmation,
  requestForm,
  takeRedirectResult,
} from 'tinguin/client';
import { saveCard } from './cards.js';
import { checkOut } from './checkout.js';
import { element, explain, post, say, showBooks, showReceipt } from './page.js';

const shop = await (await fetch('/api/shop')).json();
const readBasket = showBooks(shop.books, shop.maxQuantity);
element('fingerprint').textContent = shop.fingerprint;

/**
 * The order being confirmed. A second click reuses it, so the server makes no second order.
 *
 * @type {Promise<import('tinguin/client').TinguinRequest> | undefined}
 */
let openOrder;
/** What a redirect orders, if the popup fails. */
let lastOrder = {};

/**
 * @param {string | null} challenge
 * @param {string} receipt
 * @returns {Promise<void>}
 */
async function settle(challenge, receipt) {
  const { claims } = await post('/api/receipts', { challenge, receipt });
  showReceipt(`${claims.payment.reference} is paid`, claims, receipt);
}

/**
 * @param {object} order
 * @returns {Promise<void>}
 */
async function pay(order) {
  const isFirstClick = !openOrder;
  // No await comes before requestConfirmation, or the browser would block the window.
  const request = (openOrder ??= post('/api/orders', order));
  say('Confirm in the TINGUIN window.');
  try {
    const receipt = await requestConfirmation(shop.tinguinUrl, request);
    await settle((await request).challenge, receipt);
  } finally {
    if (isFirstClick) openOrder = undefined;
  }
}

/**
 * For when the popup fails. It waits for a click: a popup that is cut off looks like a closed one.
 *
 * @param {object} order
 * @returns {Promise<void>}
 */
async function payByRedirect(order) {
  const request = await post('/api/orders', order);
  sessionStorage.setItem('challenge', request.challenge);
  await redirectForConfirmation(shop.tinguinUrl, request, '/');
}

/** @returns {Promise<void>} */
async function enrol() {
  const enrolment = post('/api/enrolments', {});
  const request = enrolment.then(({ request, mail }) => {
    say(`A real shop would send this by mail: “${mail}”`);
    return request;
  });
  const { receipt, secrets } = await requestForm(shop.tinguinUrl, request);
  const { challenge } = await request;
  const { claims } = await post('/api/keys', { challenge, receipt, code: secrets.code });
  showReceipt('Your new key is enrolled', claims, receipt);
}

/** @returns {Promise<void>} */
async function borrow() {
  const request = post('/api/loans', {});
  say('Sign in the TINGUIN window.');
  const receipt = await requestConfirmation(shop.tinguinUrl, request);
  const { claims, subject } = await post('/api/borrowers', {
    challenge: (await request).challenge,
    receipt,
  });
  showReceipt(
    `Lent to ${subject.name ?? subject.userDN}, as ${subject.caDN} certifies`,
    claims,
    receipt,
  );
}

/** @returns {Promise<void>} */
async function checkout() {
  element('checkout').inert = true;
  try {
    await checkOut(shop.tinguinUrl, (lastOrder = { basket: readBasket() }), settle);
  } finally {
    element('checkout').inert = false;
  }
}

const ACTIONS = {
  pay: () => pay((lastOrder = { basket: readBasket() })),
  club: () => pay((lastOrder = { club: true })),
  checkout,
  redirect: () => payByRedirect(lastOrder),
  enrol,
  borrow,
  card: () => saveCard(shop.tinguinUrl),
};
for (const [id, action] of Object.entries(ACTIONS)) {
  Object.assign(element(id), { disabled: false, onclick: () => action().catch(explain) });
}

try {
  const receipt = await takeRedirectResult();
  if (receipt) await settle(sessionStorage.getItem('challenge'), receipt);
} catch (error) {
  explain(error);
}
