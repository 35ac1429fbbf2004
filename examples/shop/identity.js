// A request that the buyer signs in their own name. The shop needs no key of theirs beforehand.

import { certifiedBy, fetchCrl, readCertificates } from 'tinguin/certificates';
import { verifyReceipt } from 'tinguin/verify';
import { openRequest, refusal, takeRequest } from './receipts.js';

const caUrl = process.env.CA_URL ?? 'http://localhost:4102';

/** @type {import('tinguin/certificates').Certificate | undefined} */
let anchor;

/**
 * A real shop keeps the authority's certificate in its settings, having compared the fingerprint.
 *
 * @returns {Promise<import('tinguin/certificates').Certificate>}
 */
async function trustedAuthority() {
  if (anchor) return anchor;
  const response = await fetch(`${caUrl}/certificate`).catch(() => {
    throw refusal('unreachable', `The shop's certificate authority at ${caUrl} does not answer.`);
  });
  [anchor] = await readCertificates(await response.text());
  return anchor;
}

/**
 * @param {import('./accounts.js').Account} account
 * @returns {Promise<import('tinguin/verify').TinguinRequest>}
 */
export async function startLoan(account) {
  return openRequest(account, {
    type: 'document',
    title: 'Loan of a rare book',
    html: '<p>I borrow the first edition of <i>Birds That Swim</i>, and will return it within 30 days.</p>',
    signer: { certified: true, authorities: [(await trustedAuthority()).fingerprint] },
  });
}

/**
 * @param {import('./accounts.js').Account} account
 * @param {{ challenge: string, receipt: string, origin: string }} answer
 * @returns {Promise<import('tinguin/verify').VerifiedReceipt>}
 */
export async function finishLoan(account, { challenge, receipt, origin }) {
  const request = takeRequest(account, challenge);
  const key = certifiedBy({ anchors: await trustedAuthority(), crls: await fetchCrl(caUrl) });
  return verifyReceipt(receipt, { request, origin, key });
}
