// Writes the test vectors for verifiers in other languages. Published ones stay valid, so run it only to add cases.
import { writeFileSync } from 'node:fs';
import { createTestPerson } from 'tinguin/testing';
import { createRequest, verifyReceipt } from 'tinguin/verify';

const [origin, issuer] = ['https://shop.example', 'https://tinguin.example'];
const person = await createTestPerson({ tinguinUrl: issuer });
const payment = createRequest({
  type: 'payment',
  payee: { name: 'Bücher & Söhne 🐧' },
  amount: { value: '42.5', currency: 'EUR' },
  items: [{ label: 'Tea', quantity: 1.5, unit: 'kg', amount: '42.50' }],
});
const { key } = await verifyReceipt(await person.approve(payment, { origin }), {
  request: payment,
  origin,
  key: 'first-use',
});
const at = new Date().toISOString();

/** @type {object[]} */
const cases = [];

/**
 * @param {string} name
 * @param {import('tinguin/verify').TinguinRequest} request
 * @param {string} result
 * @param {object} [changes]
 * @param {import('tinguin/verify').Answers} [answers]
 * @returns {Promise<void>}
 */
async function add(name, request, result, changes = {}, answers = {}) {
  const receipt = await person.approve({ ...request, signer: undefined }, { origin, answers });
  cases.push({ name, result, receipt, request, origin, issuer, key, at, ...changes });
}

await add('a payment', payment, 'valid');
await add('a first use', payment, 'valid', { key: 'first-use' });
await add(
  'a document',
  createRequest({ type: 'document', title: 'Terms', html: '<p>"A"\n\u2028\\' }),
  'valid',
);
const form = createRequest({
  type: 'form',
  title: 'Delivery',
  views: [{ type: 'RadioGroup', name: 'by', label: 'By', options: ['Post', 'Ship'] }],
});
await add('a form', form, 'valid', {}, { by: 'Ship' });
await add('no key to compare', payment, 'key-required', { key: null });
await add('a request that is none', payment, 'invalid-request', { request: { type: 'payment' } });
await add('a late receipt', payment, 'expired', {
  at: new Date(Date.parse(payment.expiresAt) + 1).toISOString(),
});
for (const fault of /** @type {const} */ ([
  'malformed-receipt',
  'wrong-algorithm',
  'wrong-type',
  'bad-signature',
  'key-mismatch',
  'origin-mismatch',
  'issuer-mismatch',
  'challenge-mismatch',
  'amount-mismatch',
  'payee-mismatch',
  'request-mismatch',
])) {
  await add(fault, payment, fault, { receipt: await person.forge(payment, { origin, fault }) });
}
const certified = { ...payment, signer: /** @type {const} */ ({ certified: true }) };
await add('no certificate', certified, 'no-certificate', {
  receipt: await person.forge(certified, { origin, fault: 'no-certificate' }),
});
person.addPasskey();
await add('a key that names its successor', payment, 'valid');

writeFileSync('examples/python/vectors.json', `${JSON.stringify({ v: 1, cases }, null, 2)}\n`);
