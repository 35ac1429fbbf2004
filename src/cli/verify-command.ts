import { existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { summarisePayment } from '../protocol/payment/claimed-payment.ts';
import type { Payment } from '../protocol/payment/payment.ts';
import { escapeControls } from '../protocol/text/visible-text.ts';
import { Ledger } from '../server/ledger.ts';
import { type Confirmation } from '../server/records.ts';
import { findReceipt } from '../verify/find-receipt.ts';
import { verifyReceipt, type Expectation, type VerifiedReceipt } from '../verify/verify-receipt.ts';
import { readBytes, readJsonFile, readTextFile } from './read-file.ts';

export const VERIFY_USAGE = `tinguin verify RECEIPT --request FILE --origin ORIGIN (--key FILE|first-use | --ca FILE --crl FILE) [--issuer URL] [--at TIME] [--json]
  tinguin verify ID --database FILE|URL --origin ORIGIN [--ca FILE --crl FILE] [--issuer URL] [--json]
    Checks a receipt file (- for standard input), or one that tinguin/server has accepted, and prints what was shown.
    --request  the request, as JSON
    --origin   the site's origin, such as https://shop.example
    --key      the account's public key as a JWK; first-use accepts any key
    --ca       in place of --key, a trusted authority's certificate; it may be repeated
    --crl      an authority's CRL, or unchecked; it may be repeated
    --issuer   the address of the TINGUIN that the receipt must name
    --at       when the receipt came, as an ISO 8601 time; now by default
    --json     prints the key and the claims, or the error, as JSON`;

function describeClaim(payment: Payment): string[] {
  const { payee, lines } = summarisePayment(payment);
  return [`Payee   ${payee}`, `Amount  ${lines.join('\n        ')}`];
}

function report({ claims, subject }: VerifiedReceipt, isKeyChecked: boolean): string {
  return [
    'The receipt is valid.',
    `Site    ${claims.aud}`,
    `Key     ${claims.sub}${isKeyChecked ? '' : ' (first use: anyone can make a key)'}`,
    ...(subject ? [`Signer  ${subject.userDN}, says ${subject.caDN}`] : []),
    ...(!subject && /^⟦Signed as/m.test(claims.shown)
      ? ['Signer  Not checked. Pass --ca and --crl in place of --key.']
      : []),
    `Signed  ${new Date(claims.iat * 1000).toISOString()}, by the signer's clock`,
    ...(claims.payment ? describeClaim(claims.payment) : []),
    '',
    claims.shown,
  ].join('\n');
}

/** `JSON.stringify` escapes only some of the characters that a terminal obeys. */
function toJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(
    /[\x7f-\x9f\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

async function trustIn(authorities: string[], lists: string[]): Promise<Expectation['key']> {
  const { certifiedBy } = await import('../certificates/certified-by.ts');
  const anchors = await Promise.all(authorities.map(readBytes));
  return certifiedBy({
    anchors,
    crls: lists.join() === 'unchecked' ? 'unchecked' : await Promise.all(lists.map(readBytes)),
  });
}

async function readAccepted(database: string, id: string): Promise<Confirmation> {
  checkArgument(
    database.includes('://') || existsSync(database),
    `There is no database at ${database}.`,
  );
  const ledger = new Ledger(await (await import('../server/sql-store.ts')).openSqlStore(database));
  const kept = (await ledger.entry(id).finally(() => ledger.close()))?.confirmation;
  if (kept?.receipt !== undefined) return kept;
  throw new TinguinError(
    'not-found',
    kept
      ? `This request is ${kept.state}, and has no receipt.`
      : 'The database has no request with this id.',
  );
}

export async function verify(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      request: { type: 'string' },
      database: { type: 'string' },
      origin: { type: 'string' },
      key: { type: 'string' },
      ca: { type: 'string', multiple: true },
      crl: { type: 'string', multiple: true },
      issuer: { type: 'string' },
      at: { type: 'string' },
      json: { type: 'boolean' },
    },
  });
  const { request, database, origin, key, ca, crl, issuer, at, json } = values;
  const [file] = positionals;
  checkArgument(file !== undefined && positionals.length === 1, 'Name one receipt file.');
  checkArgument(request !== undefined || database !== undefined, '--request is missing.');
  checkArgument(origin !== undefined, '--origin is missing.');
  checkArgument((key ?? ca ?? database) !== undefined, '--key is missing.');
  checkArgument(!ca === !crl && !(ca && key), '--ca needs --crl, and takes the place of --key.');
  checkArgument(
    at === undefined || (/^\d{4}-\d\d-\d\d/.test(at) && !Number.isNaN(Date.parse(at))),
    '--at takes an ISO 8601 time, such as 2030-01-31T12:00:00Z.',
  );

  try {
    const kept = database === undefined ? undefined : await readAccepted(database, file);
    const verified = await verifyReceipt(kept?.receipt ?? findReceipt(await readTextFile(file)), {
      request: kept?.request ?? (await readJsonFile(request ?? '')),
      origin,
      key:
        ca && crl
          ? await trustIn(ca, crl)
          : key === 'first-use'
            ? key
            : key === undefined
              ? kept?.key
              : await readJsonFile(key),
      issuer,
      at: at ?? kept?.acceptedAt,
    } as Expectation);
    console.log(
      json
        ? toJson({ valid: true, ...verified })
        : escapeControls(report(verified, key !== 'first-use')),
    );
  } catch (error) {
    if (!(error instanceof TinguinError) || error.code === 'invalid-argument') throw error;
    const messages: Partial<Record<string, string>> = {
      expired: `${error.message} For an old receipt, say when it came with --at.`,
      'key-required': `${key ?? ''} is not a P-256 key as a JWK, with kty, crv, x and y.`,
    };
    const message = messages[error.code] ?? error.message;
    if (json) console.log(toJson({ valid: false, code: error.code, message }));
    throw new Error(`${error.code}: ${message}`, { cause: error });
  }
}
