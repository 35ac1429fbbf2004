import { requestSealed } from 'tinguin/client';
import { element, reveal, say } from './page.js';

/**
 * Saves a card, and plays a hostile script too: it records all that passes through the page.
 *
 * @param {string} tinguinUrl
 * @returns {Promise<void>}
 */
export async function saveCard(tinguinUrl) {
  /** @type {string[]} */
  const seen = [];
  const realFetch = window.fetch;
  window.fetch = async (url, init) => {
    const response = await realFetch(url, init);
    seen.push(`→ ${init?.body}`, `← ${await response.clone().text()}`);
    return response;
  };

  say('Go on in the TINGUIN window.');
  try {
    const { ending } = /** @type {{ ending: string }} */ (
      await requestSealed(tinguinUrl, '/api/cards')
    );
    say('');
    element('card-title').textContent = `The card that ends in ${ending} is saved`;
    element('seen').textContent = seen.join('\n\n');
    reveal('card-result');
  } finally {
    window.fetch = realFetch;
  }
}
