import { CompactSign } from 'jose';
import { toBase64url, utf8 } from '../protocol/bytes.ts';
import { checkArgument } from '../protocol/errors.ts';
import { urlOf } from '../protocol/origin.ts';
import {
  RECEIPT_ALGORITHM,
  RECEIPT_TYPE,
  thumbprintOf,
  type ReceiptClaims,
  type ReceiptKey,
} from '../protocol/receipt.ts';
import { parseRequest, type TinguinRequest } from '../protocol/request.ts';
import type { Answers } from '../protocol/views.ts';
import { claimsFor } from './claims.ts';
import { FORGERIES, type Draft, type Fault } from './forgeries.ts';

export interface Approval {
  /** Your site's origin. */
  origin: string;
  /** For a form, by field name. A field that is left out keeps its first value. */
  answers?: Answers;
}

/** Someone who approves requests with no browser, by the window's rules for keys. */
export interface TestPerson {
  /** Resolves with a receipt that the real verifier accepts. */
  approve(request: TinguinRequest, approval: Approval): Promise<string>;
  /** Resolves with a bad receipt, which the verifier refuses with the code `fault`. */
  forge(request: TinguinRequest, approval: Approval & { fault: Fault }): Promise<string>;
  /** The thumbprint of the key that a site is to know this person by. */
  thumbprintFor(origin: string): Promise<string>;
  /** Moves to new keys. Receipts name the new key in `next_key`, until a request lists it. */
  addPasskey(): void;
  /** The same person elsewhere. With their passkey they have its keys, and without it only new ones. */
  onAnotherDevice(options?: { hasPasskey?: boolean }): TestPerson;
}

interface SiteKey {
  privateKey: CryptoKey;
  jwk: ReceiptKey;
  thumbprint: string;
}

/** One secret's key for each origin. */
type Root = Map<string, Promise<SiteKey>>;

async function newKey(): Promise<SiteKey> {
  const { privateKey, publicKey } = await crypto.subtle.generateKey(
    { name: 'ECDSA', namedCurve: 'P-256' },
    false,
    ['sign'],
  );
  const { x = '', y = '' } = await crypto.subtle.exportKey('jwk', publicKey);
  const jwk: ReceiptKey = { kty: 'EC', crv: 'P-256', x, y };
  return { privateKey, jwk, thumbprint: await thumbprintOf(jwk) };
}

function keyOf(root: Root, origin: string): Promise<SiteKey> {
  checkArgument(
    urlOf(origin)?.origin === origin,
    "Pass origin: your site's origin, such as 'https://shop.example'.",
  );
  const key = root.get(origin) ?? newKey();
  root.set(origin, key);
  return key;
}

function sign(key: SiteKey, claims: ReceiptClaims, typ: string = RECEIPT_TYPE): Promise<string> {
  return new CompactSign(utf8(JSON.stringify(claims)))
    .setProtectedHeader({ alg: RECEIPT_ALGORITHM, typ, jwk: key.jwk })
    .sign(key.privateKey);
}

/** @param older The roots before the current one, oldest first. */
function personWith(issuer: string, older: Root[], first: Root): TestPerson {
  let current = first;

  async function draft(
    given: TinguinRequest,
    { origin, answers }: Approval,
  ): Promise<[SiteKey, ReceiptClaims]> {
    const request = parseRequest(given);

    const newest = await keyOf(current, origin);
    const all = [...(await Promise.all(older.map((root) => keyOf(root, origin)))), newest];
    const listed = all.findLast(({ thumbprint }) => request.keys?.includes(thumbprint));
    const key = listed ?? (request.keys?.length ? undefined : all[0]) ?? newest;
    const claims = await claimsFor(
      request,
      { iss: issuer, aud: origin, sub: key.thumbprint },
      answers,
    );
    return [key, key === newest ? claims : { ...claims, next_key: newest.jwk }];
  }

  return {
    async approve(request, approval) {
      const [key, claims] = await draft(request, { ...approval });
      checkArgument(
        !request.signer,
        'A test person has no certificate. Test a certified request in the window.',
      );
      return sign(key, claims);
    },
    async forge(request, approval) {
      checkArgument(
        Object.hasOwn(FORGERIES, approval.fault),
        `Pass fault: one of ${Object.keys(FORGERIES).join(', ')}.`,
      );
      const [key, claims] = await draft(request, approval);
      const tools: Draft = {
        request,
        claims,
        sign: (changes, typ) => sign(key, { ...claims, ...changes }, typ),
        async signAsStranger() {
          const stranger = await newKey();
          return sign(stranger, { ...claims, sub: stranger.thumbprint });
        },
        encode: (value) => toBase64url(utf8(JSON.stringify(value))),
      };
      return FORGERIES[approval.fault](tools);
    },
    thumbprintFor: async (origin) => (await keyOf(current, origin)).thumbprint,
    addPasskey() {
      older.push(current);
      current = new Map();
    },
    onAnotherDevice: ({ hasPasskey = true } = {}) =>
      personWith(issuer, [], hasPasskey ? current : new Map<string, never>()),
  };
}

/**
 * A person for unit tests, with keys of their own.
 *
 * ```ts
 * const person = await createTestPerson({ tinguinUrl: 'https://tinguin.example' });
 * const receipt = await person.approve(request, { origin: 'https://shop.example' });
 * ```
 */
export function createTestPerson(options: { tinguinUrl: string | URL }): Promise<TestPerson> {
  return new Promise((resolve) => {
    const issuer = urlOf(String({ ...options }.tinguinUrl))?.origin;
    checkArgument(issuer !== undefined, "Pass tinguinUrl: the address of your site's TINGUIN.");
    resolve(personWith(issuer, [], new Map()));
  });
}
