// Drawing and fetching. Nothing here is special to TINGUIN, except the error codes.

/** @type {Partial<Record<string, string>>} */
const EXPLANATIONS = {
  declined: 'You declined. Nothing was charged.',
  closed: 'You left TINGUIN without an answer. Nothing was charged.',
  expired: 'The request expired. Nothing was charged. Please try again.',
  busy: 'Please finish in the TINGUIN window, which is already open.',
  'popup-blocked': 'Your browser blocked the TINGUIN window.',
  disconnected: 'This page could not reach the TINGUIN window.',
  'amount-mismatch':
    'A script on this page changed the amount. TINGUIN showed you the changed one, and the server refused the receipt, because it is not for this order. Nothing was charged.',
  'key-mismatch':
    'The shop knows you by another key, so it refused the receipt. Is your old key gone?',
};

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} id
 * @returns {HTMLInputElement}
 */
export function field(id) {
  return /** @type {HTMLInputElement} */ (element(id));
}

/**
 * @param {string} id
 * @returns {void}
 */
export function reveal(id) {
  element(id).hidden = false;
  element(id).focus({ preventScroll: true });
  element(id).scrollIntoView({ block: 'nearest' });
}

/**
 * @param {string} path
 * @param {object} body
 * @returns {ReturnType<Response['json']>}
 */
export async function post(path, body) {
  const response = await fetch(path, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  });
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(answer.message), { code: answer.code });
  return answer;
}

/**
 * @param {string} message
 * @returns {void}
 */
export function say(message) {
  element('message').textContent = message;
  for (const id of ['result', 'card-result', 'phone-panel', 'redirect', 'enrol', 'recovery'])
    element(id).hidden = true;
}

/**
 * @param {unknown} error
 * @returns {void}
 */
export function explain(error) {
  const { code = '', message } = /** @type {Error & { code?: string }} */ (error);
  say(EXPLANATIONS[code] ?? message);
  element('redirect').hidden = code !== 'popup-blocked' && code !== 'disconnected';
  element('enrol').hidden = code !== 'key-mismatch';
}

/**
 * @param {string} title
 * @param {string} receipt One that the server has accepted.
 * @returns {void}
 */
export function showReceipt(title, receipt) {
  const payload = atob((receipt.split('.')[1] ?? '').replaceAll('-', '+').replaceAll('_', '/'));
  const claims = JSON.parse(
    new TextDecoder().decode(Uint8Array.from(payload, (byte) => byte.charCodeAt(0))),
  );
  say('');
  element('result-title').textContent = title;
  element('shown').textContent = claims.shown;
  element('claims').textContent = JSON.stringify(claims, null, 2);
  element('receipt').textContent = receipt;
  reveal('result');
}

/**
 * @param {number} cents
 * @returns {string}
 */
function euros(cents) {
  return `${(cents / 100).toFixed(2)} EUR`;
}

/**
 * @param {{ id: string, title: string, about: string, cents: number }[]} books
 * @param {number} maxQuantity
 * @returns {() => Record<string, number>} Reads how many of each book are chosen.
 */
export function showBooks(books, maxQuantity) {
  const { content } = /** @type {HTMLTemplateElement} */ (element('book'));
  const lines = books.map((book, i) => {
    const row = document.importNode(content, true);
    const texts = {
      h3: book.title,
      '.cover': book.title,
      '.about': book.about,
      '.price': euros(book.cents),
    };
    for (const [selector, text] of Object.entries(texts)) row.querySelector(selector)?.append(text);
    const input = /** @type {HTMLInputElement} */ (row.querySelector('input'));
    Object.assign(input, {
      value: i === 0 ? 1 : 0,
      max: maxQuantity,
      ariaLabel: `Copies of ${book.title}`,
    });
    element('books').append(row);
    return { ...book, count: () => Number(input.value) };
  });

  function showTotal() {
    element('total').textContent = euros(
      lines.reduce((sum, line) => sum + line.cents * line.count(), 0),
    );
  }
  element('books').oninput = showTotal;
  showTotal();
  return () => Object.fromEntries(lines.map(({ id, count }) => [id, count()]));
}
