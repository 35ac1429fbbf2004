// The encrypted statements of a sealed request, in their order.
import * as v from 'valibot';
import type { ComLimits } from './com-point.ts';
import type { StatementTransaction } from './transaction.ts';
import { readJson } from './wire.ts';

/** From the window, once the person trusts the server. */
export const readySchema = v.object({ ready: v.literal(true) });

/** The server's words, for the person and the page. */
const refusalSchema = v.object({ refusal: v.string() });

export const offeredSchema = v.union([v.object({ request: v.looseObject({}) }), refusalSchema]);

export const filledSchema = v.object({
  receipt: v.string(),
  secrets: v.record(v.string(), v.string()),
});

/** `result` is what the server lets the page know. */
export const outcomeSchema = v.union([
  refusalSchema,
  v.object({ isAccepted: v.literal(true), result: v.optional(v.unknown()) }),
]);

export async function say(session: StatementTransaction, value: object): Promise<void> {
  await session.sendEncrypted(JSON.stringify(value));
}

export async function hear<T>(
  session: StatementTransaction,
  schema: v.GenericSchema<unknown, T>,
  limits?: ComLimits,
): Promise<T> {
  return readJson(schema, (await session.receive({ ...limits, kind: 'encrypted' })).data);
}
