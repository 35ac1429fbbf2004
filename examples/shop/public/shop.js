import { requestConfirmation } from 'tinguin/client';
import { element, explain, post, say, showBooks, showReceipt } from './page.js';

const shop = await (await fetch('/api/shop')).json();
const readBasket = showBooks(shop.books, shop.maxQuantity);

/**
 * The order being confirmed. A second click reuses it, so the server makes no second order.
 *
 * @type {Promise<import('tinguin/client').TinguinRequest> | undefined}
 */
let openOrder;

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
    const { claims } = await post('/api/receipts', {
      challenge: (await request).challenge,
      receipt,
    });
    showReceipt(`${claims.payment.reference} is paid`, claims, receipt);
  } catch (error) {
    explain(error);
  } finally {
    if (isFirstClick) openOrder = undefined;
  }
}

element('pay').onclick = () => pay({ basket: readBasket() });
element('club').onclick = () => pay({ club: true });
for (const button of document.querySelectorAll('button')) button.disabled = false;
