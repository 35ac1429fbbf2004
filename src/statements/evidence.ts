import * as v from 'valibot';
import { algorithmsFor } from '../primitives/algorithms.ts';
import { fingerprintOf, publicJwk } from '../primitives/jwk.ts';
import { concat, utf8, type Bytes } from '../protocol/bytes.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { loadPartnersKey } from './parties.ts';
import { PROTOCOL } from './transcript.ts';
import { fromWire, readJson } from './wire.ts';

const partySchema = v.object({ name: v.string(), keyId: v.string() });

const contextSchema = v.object({
  v: v.literal(1),
  algorithm: v.picklist(algorithmsFor('signature')),
  sessionId: v.string(),
  extRef: v.string(),
  from: partySchema,
  to: partySchema,
  number: v.number(),
});

/** What a signed statement says of itself: who made it, for whom, in which session and place. */
export type StatementContext = v.InferOutput<typeof contextSchema>;

/** JSON holds no line break, so the two cannot run together. */
export const signedBytes = (context: Bytes, data: Bytes): Bytes =>
  concat([utf8(`${PROTOCOL} statement\n`), context, utf8('\n'), data]);

/**
 * Checks a signed statement's `evidence`, at any later time, with nothing but its signer's public key.
 *
 * ```ts
 * const { data, from, number } = await verifyStatement(evidence, publicKey);
 * ```
 */
export async function verifyStatement(
  evidence: string,
  publicKey: JsonWebKey,
): Promise<StatementContext & { data: Bytes }> {
  checkArgument(
    typeof evidence === 'string' && v.is(v.object({ kty: v.string() }), publicKey),
    "Pass the evidence, and its signer's public key as a JWK.",
  );
  const [, part, data, signature, surplus] = fromWire(evidence.trim(), 'statement');
  const context = readJson(contextSchema, part);
  const jwk = publicJwk(publicKey);
  if (context.from.keyId !== (await fingerprintOf(jwk)))
    throw new TinguinError('key-mismatch', 'The statement was signed with another key.');
  const key = await loadPartnersKey(context.algorithm, jwk);
  if (
    part &&
    data &&
    signature &&
    !surplus &&
    (await key.verify(signedBytes(part, data), signature, {}))
  )
    return { ...context, data };
  throw new TinguinError('bad-signature', 'The statement was changed after it was signed.');
}
