import { createHash, createPublicKey, generateKeyPairSync, sign } from 'node:crypto';

export const ORIGIN = 'https://shop.example';

const encode = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function sorted(_, value) {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
const hash = (value) =>
  createHash('sha256').update(JSON.stringify(value, sorted)).digest('base64url');

export function newSigner() {
  // Node 20 can deadlock if it collects garbage while it exports a newly generated key as a JWK.
  const { privateKey } = generateKeyPairSync('ec', {
    namedCurve: 'P-256',
    privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  });
  return { privateKey, jwk: createPublicKey(privateKey).export({ format: 'jwk' }) };
}

/** A receipt made from the documented format, with none of the product's code. */
export function makeReceipt({ privateKey, jwk }, request, { header = {}, claims = {} } = {}) {
  const { payee, amount } = request;
  const signed = [
    encode({ alg: 'ES256', typ: 'tinguin-receipt+jwt', jwk, ...header }),
    encode({
      v: 1,
      iss: 'https://tinguin.example',
      aud: ORIGIN,
      sub: hash(jwk),
      nonce: request.challenge,
      iat: Math.floor(Date.now() / 1000),
      jti: 'id',
      via: 'popup',
      request_hash: hash(request),
      shown: payee ? `Payment to\n${payee.name}\n${amount.value} ${amount.currency}` : 'The words',
      payment: payee && { payee, amount },
      ...claims,
    }),
  ].join('.');
  const signature = sign('sha256', signed, { key: privateKey, dsaEncoding: 'ieee-p1363' });
  return `${signed}.${signature.toString('base64url')}`;
}
