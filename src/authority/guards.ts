import { getConnInfo } from '@hono/node-server/conninfo';
import type { Context, MiddlewareHandler } from 'hono';
import { holderProof } from '../certificates/ca-messages.ts';
import { publicKeyIn, signingAlgorithmOf } from '../certificates/x509/signatures.ts';
import { loadSignatureKey } from '../primitives/module/pairs.ts';
import { fromBase64, type Bytes } from '../protocol/bytes.ts';
import { TinguinError } from '../protocol/errors.ts';
import { CLOCK_SKEW_MS, isOperatorToken, type Authority } from './authority.ts';
import { callerOf } from './caller.ts';
import { findRegistration } from './registrations.ts';

export interface Limits {
  callsPerMinute: number;
  /** How many proxies stand in front. With none, `X-Forwarded-For` is ignored. */
  proxies: number;
}

/** Counts each caller's calls in this instance, by the minute. */
export function rateLimit({ callsPerMinute, proxies }: Limits): MiddlewareHandler {
  const counts = new Map<string, number>();
  let since = 0;
  return (context, next) => {
    if (Date.now() - since >= 60_000) {
      counts.clear();
      since = Date.now();
    }
    const caller = callerOf(
      getConnInfo(context).remote.address ?? '',
      context.req.header('x-forwarded-for') ?? '',
      proxies,
    );
    const count = (counts.get(caller) ?? 0) + 1;
    counts.set(caller, count);
    if (count <= callsPerMinute) return next();
    context.header('Retry-After', String(Math.ceil(60 - (Date.now() - since) / 1000)));
    throw new TinguinError('busy', `You are over the limit of ${callsPerMinute} calls a minute.`);
  };
}

export function operatorOnly({ db }: Authority): MiddlewareHandler {
  return async (context, next) => {
    const [, token = ''] = /^Bearer (.+)$/.exec(context.req.header('authorization') ?? '') ?? [];
    if (!(await isOperatorToken(db, token)))
      throw new TinguinError('not-allowed', "That is not the operator's token.");
    await next();
  };
}

/**
 * Checks that a call is signed by a registration's key, and gives what was signed. A stranger gets
 * the same answer whether or not the registration exists.
 */
export async function checkHolder(
  { db, certificate }: Authority,
  { req }: Context,
  serial: string | undefined,
): Promise<Bytes> {
  const [, time = '', encoded = ''] =
    /^Holder (\d{1,12}):(.+)$/.exec(req.header('authorization') ?? '') ?? [];
  if (time && Math.abs(Date.now() - Number(time) * 1000) > CLOCK_SKEW_MS) {
    throw new TinguinError(
      'not-allowed',
      `Your clock is more than 5 minutes off. It is ${new Date().toISOString()} here.`,
    );
  }
  const spki = fromBase64((await findRegistration(db, serial ?? ''))?.spki ?? '');
  const [jwk, signature] = [spki && (await publicKeyIn(spki)), fromBase64(encoded)];
  const proof = holderProof({
    caFingerprint: certificate.fingerprint,
    method: req.method,
    path: req.path,
    time,
    body: await req.text(),
  });
  const key = jwk && (await loadSignatureKey(signingAlgorithmOf(jwk), jwk));
  if (signature && (await key?.verify?.(proof, signature, {}))) return proof;
  throw new TinguinError('not-allowed', 'Only the holder of the registered key may do this.');
}
