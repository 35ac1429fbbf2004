import * as v from 'valibot';
import { readAll } from '../primitives/data.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { toBase64 } from '../protocol/encodings.ts';
import { TinguinError, type ErrorCode } from '../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../protocol/limits.ts';
import { isTrustworthyOrigin, urlOf } from '../protocol/origin.ts';
import { parseOrUndefined } from '../protocol/text/json.ts';
import { holderProof } from './ca-messages.ts';
import type { Signer } from './x509/signatures.ts';

export interface CaCall {
  method?: 'GET' | 'POST' | 'PUT';
  path: string;
  body?: object;
  /** Proves that the caller holds a registered key. */
  holder?: { signer: Signer; caFingerprint: string };
  operatorToken?: string;
}

const DEFAULT_TIMEOUT_SECONDS = 15;

/** An authority may not make its answer pass for an error of the vault's. */
const CA_CODES: ErrorCode[] = [
  'invalid-request',
  'too-large',
  'busy',
  'not-allowed',
  'not-found',
  'rejected',
  'revoked',
  'invalid-state',
];

/** The origin of what a person typed as an authority's address. */
export function caOrigin(url: string): string {
  const whole = /^\w+:\/\//.test(url.trim()) ? url.trim() : `https://${url.trim()}`;
  const origin = urlOf(whole)?.origin ?? '';
  if (isTrustworthyOrigin(origin)) return origin;
  throw new TinguinError(
    'invalid-argument',
    "An authority's address starts with https://, or with http:// on this computer.",
  );
}

async function authorizationFor(
  { method = 'GET', path, holder, operatorToken }: CaCall,
  body: string,
): Promise<string | undefined> {
  if (operatorToken !== undefined) return `Bearer ${encodeURIComponent(operatorToken.trim())}`;
  if (!holder) return undefined;
  const time = String(Math.floor(Date.now() / 1000));
  const signature = await holder.signer.sign(
    holderProof({ caFingerprint: holder.caFingerprint, method, path, time, body }),
  );
  return `Holder ${time}:${toBase64(signature)}`;
}

/** One authority, over HTTP. */
export class CaClient {
  readonly origin: string;

  constructor(
    url: string,
    private readonly timeoutSeconds = DEFAULT_TIMEOUT_SECONDS,
  ) {
    this.origin = caOrigin(url);
  }

  async bytes(call: CaCall): Promise<Bytes> {
    const body = call.body && JSON.stringify(call.body);
    const authorization = await authorizationFor(call, body ?? '');
    const headers = {
      ...(authorization && { authorization }),
      ...(body && { 'content-type': 'application/json' }),
    };
    const signal = AbortSignal.timeout(this.timeoutSeconds * 1000);
    let response, bytes;
    try {
      response = await fetch(this.origin + call.path, {
        method: call.method,
        body,
        headers,
        signal,
        credentials: 'omit',
        cache: 'no-store',
        redirect: 'error',
      });
      bytes = await readAll(response.body ?? '', MAX_KEY_FILE_BYTES);
    } catch (cause) {
      const problem = signal.aborted
        ? `did not answer within ${this.timeoutSeconds} seconds`
        : "cannot be reached. It may be down, or this TINGUIN's host may not allow it";
      throw new TinguinError(
        'unreachable',
        `The authority at ${this.origin} ${problem}. Try again later.`,
        { cause },
      );
    }
    if (response.ok) return bytes;
    const error = parseOrUndefined(new TextDecoder().decode(bytes));
    if (!v.is(v.object({ code: v.picklist(CA_CODES), message: v.string() }), error))
      throw this.#odd(`status ${response.status}`);
    throw new TinguinError(error.code, `The authority says: ${error.message.slice(0, 600)}`);
  }

  async json<T>(schema: v.GenericSchema<unknown, T>, call: CaCall): Promise<T> {
    const answer = v.safeParse(
      schema,
      parseOrUndefined(new TextDecoder().decode(await this.bytes(call))),
    );
    if (answer.success) return answer.output;
    throw this.#odd('an answer that cannot be read');
  }

  #odd(what: string): TinguinError {
    return new TinguinError(
      'unreachable',
      `${this.origin} gave ${what}. It is out of order, or not a TINGUIN authority.`,
    );
  }
}

/**
 * Fetches the current certificate revocation list (CRL) of a TINGUIN authority, as DER. The list is
 * signed, and `validateChain` checks the signature, so the connection need not be trusted.
 *
 * ```ts
 * const key = certifiedBy({ anchors: [caPem], crls: [await fetchCrl('https://ca.example')] });
 * ```
 */
export async function fetchCrl(url: string): Promise<Uint8Array> {
  return new CaClient(url).bytes({ path: '/crl' });
}
