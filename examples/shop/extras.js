// What a shop may want besides payments: terms, a lost key, a certified signer and a sealed form.
import { generateKeyPairSync, randomInt } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { certifiedBy, fetchCrl, readCertificates } from 'tinguin/certificates';
import { SealedRefusal, TinguinError } from 'tinguin/server';
import { CARD, LOAN, TERMS } from './texts.js';

/** @typedef {import('hono').Hono<{ Variables: { account: string } }>} App */

const TEST_NUMBERS = ['4242424242424242', '4111111111111111', '5555555555554444'];
const caUrl = process.env.CA_URL ?? 'http://localhost:4102';

/**
 * A real shop keeps the authority's certificate in its settings, having compared the fingerprint.
 *
 * @returns {Promise<import('tinguin/certificates').Certificate>}
 */
async function authority() {
  const [anchor] = await readCertificates(await (await fetch(`${caUrl}/certificate`)).text());
  return anchor;
}

/** @type {ReturnType<typeof certifiedBy>} */
export const checkSigner = async (signer) =>
  certifiedBy({ anchors: await authority(), crls: await fetchCrl(caUrl) })(signer);

/**
 * @param {string} folder
 * @returns {Buffer} The key of sealed requests, which is made at the first start.
 */
export function sealingKey(folder) {
  const path = `${folder}/sealing.key`;
  if (!existsSync(path)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      path,
      generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }),
      { mode: 0o600 },
    );
  }
  return readFileSync(path);
}

/**
 * @param {App} app
 * @param {import('tinguin/server').Confirmations} confirmations
 * @returns {void}
 */
export function addExtras(app, confirmations) {
  app.post('/api/terms', async (context) =>
    context.json(await confirmations.ask(context.var.account, TERMS)),
  );

  app.post('/api/loans', async (context) => {
    const signer = {
      certified: /** @type {const} */ (true),
      authorities: [(await authority()).fingerprint],
    };
    return context.json(await confirmations.ask(context.var.account, { ...LOAN, signer }));
  });

  // The card's number goes from TINGUIN to this server, and the page cannot read it.
  app.post('/api/cards', (context) =>
    confirmations.seal(context.req.raw, {
      account: context.var.account,
      content: CARD,
      check({ secrets: { number = '' } }) {
        if (!TEST_NUMBERS.includes(number.replace(/[\s-]/g, '')))
          throw new SealedRefusal('This shop takes test numbers only, and has not kept that one.');
      },
      accept: ({ secrets: { number = '' } }) => ({ ending: number.trim().slice(-4) }),
    }),
  );

  // Whatever lets a new key in is as strong as the key itself, so the log-in alone must not be enough.
  // A real shop mails the code, and limits how often. This one has no mail, so it shows it.
  const codes = new Map();
  app.post('/api/codes', (context) => {
    codes.set(context.var.account, String(randomInt(1e7, 1e8)));
    return context.json({ mail: `Your code is ${codes.get(context.var.account)}` });
  });
  app.post('/api/keys', async (context) => {
    const { account } = context.var;
    const { code } = Object(await context.req.json());
    const isRight = codes.get(account) === String(code).trim();
    codes.delete(account);
    if (!isRight) throw new TinguinError('key-mismatch', 'That is not the code from the mail.');
    for (const { thumbprint } of await confirmations.listKeys(account))
      await confirmations.removeKey(account, thumbprint);
    await confirmations.allowNewKey(account);
    return context.json({});
  });
}
