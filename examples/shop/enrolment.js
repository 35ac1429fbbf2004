// A buyer whose key is gone has to prove in some other way that the account is theirs. Whatever the
// shop accepts here is as strong as the key itself, so a log-in cookie alone must not be enough.

import { randomInt } from 'node:crypto';
import { acceptReceipt, openRequest, refusal } from './receipts.js';

/**
 * A real shop mails the code, limits how often, and never lets the page see it. This one has no mail.
 *
 * @param {import('./accounts.js').Account} account
 * @returns {Promise<{ request: import('tinguin/verify').TinguinRequest, mail: string }>}
 */
export async function startEnrolment(account) {
  const request = await openRequest(account, {
    type: 'form',
    title: 'Enrol a new key',
    // The old keys are gone, so TINGUIN need not look for them.
    keys: [],
    views: [
      {
        type: 'Text',
        text: 'From now on, Example Books will know you by the key in this browser.',
      },
      { type: 'PasswordField', name: 'code', label: 'Code from our mail', mustInput: true },
      { type: 'CheckBox', name: 'replace', label: 'Stop accepting my old key', mustInput: true },
    ],
  });
  const code = String(randomInt(1e7, 1e8));
  account.enrolment = { challenge: request.challenge, code };
  return { request, mail: `Your code is ${code}` };
}

/**
 * @param {import('./accounts.js').Account} account
 * @param {Parameters<typeof acceptReceipt>[1]} answer
 * @param {unknown} code
 * @returns {Promise<import('tinguin/verify').ReceiptClaims>}
 */
export function finishEnrolment(account, answer, code) {
  const { enrolment } = account;
  // A code gets one try.
  delete account.enrolment;
  if (enrolment?.challenge !== answer.challenge || enrolment.code !== String(code).trim()) {
    throw refusal('wrong-code', 'That is not the code from the mail. Please start again.');
  }
  return acceptReceipt(account, answer, true);
}
