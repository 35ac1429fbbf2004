import { checkArgument } from '../protocol/errors.ts';
import { describePayment, paymentText } from '../protocol/payment/payment-words.ts';
import type { Payment } from '../protocol/payment/payment.ts';
import { hashRequest, type ReceiptClaims } from '../protocol/receipt.ts';
import type { TinguinRequest } from '../protocol/request.ts';

/** The code with which a bad receipt is refused. */
export type Fault =
  | 'malformed-receipt'
  | 'wrong-algorithm'
  | 'wrong-type'
  | 'bad-signature'
  | 'key-mismatch'
  | 'origin-mismatch'
  | 'issuer-mismatch'
  | 'challenge-mismatch'
  | 'amount-mismatch'
  | 'payee-mismatch'
  | 'request-mismatch'
  | 'no-certificate';

/** A good receipt that is not signed yet, and the means to spoil it. */
export interface Draft {
  request: TinguinRequest;
  claims: ReceiptClaims;
  sign: (changes?: Partial<ReceiptClaims>, typ?: string) => Promise<string>;
  signAsStranger: () => Promise<string>;
  encode: (value: object) => string;
}

/** What the person signs if a script on the page has changed the payment. */
async function signChanged(
  { request, claims, sign }: Draft,
  change: (payment: Payment) => Partial<Payment>,
): Promise<string> {
  checkArgument(claims.payment !== undefined, 'This fault needs a payment.');
  const changes = change(claims.payment);
  const payment = { ...claims.payment, ...changes };
  return sign({
    payment,
    shown: paymentText(describePayment(payment)),
    request_hash: await hashRequest({ ...request, ...changes }),
  });
}

export const FORGERIES: Record<Fault, (draft: Draft) => Promise<string>> = {
  'malformed-receipt': async ({ sign }) => (await sign()).slice(0, 100),
  'wrong-algorithm': ({ claims, encode }) =>
    Promise.resolve(`${encode({ alg: 'none' })}.${encode(claims)}.`),
  'wrong-type': ({ sign }) => sign({}, 'JWT'),
  'bad-signature': async ({ claims, sign, encode }) =>
    (await sign()).replace(/\..*\./, `.${encode({ ...claims, iat: 0 })}.`),
  'key-mismatch': ({ signAsStranger }) => signAsStranger(),
  'origin-mismatch': ({ sign }) => sign({ aud: 'https://another-site.invalid' }),
  'issuer-mismatch': ({ sign }) => sign({ iss: 'https://another-tinguin.invalid' }),
  'challenge-mismatch': ({ sign }) => sign({ nonce: crypto.randomUUID() }),
  'amount-mismatch': (draft) =>
    signChanged(draft, ({ amount }) => ({
      amount: { ...amount, value: Number(amount.value) === 1 ? '2' : '1' },
    })),
  'no-certificate': ({ request, sign }) => {
    checkArgument(request.signer !== undefined, 'This fault needs a request with a signer.');
    return sign();
  },
  'payee-mismatch': (draft) =>
    signChanged(draft, ({ payee }) => ({ payee: { ...payee, name: `Not ${payee.name}` } })),
  'request-mismatch': async ({ request, sign }) =>
    sign({ request_hash: await hashRequest({ ...request, expiresAt: '2100-01-01T00:00:00Z' }) }),
};
