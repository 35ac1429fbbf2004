import { decodeJwt } from 'jose/jwt/decode';
import * as v from 'valibot';
import type { ReceiptClaims } from '../../protocol/receipt.ts';
import type { TinguinRequest } from '../../protocol/request.ts';
import { listRecords, type Listing } from '../records/list-records.ts';
import type { UserRecords } from '../records/user-records.ts';
import type { Vault } from '../vault.ts';

export type { Listing } from '../records/list-records.ts';

export const RECEIPT_RECORDS = 'receipt/';
/** Requests have their own records, so that listing receipts does not have to decrypt them. */
const REQUEST_RECORDS = 'request/';

const receiptSchema = v.object({ id: v.string(), title: v.string(), receipt: v.string() });
const requestSchema = v.object({ request: v.unknown() });

/** `id` is the receipt's `jti`. */
export type KeptReceipt = v.InferOutput<typeof receiptSchema>;

export async function keepReceipt(
  records: UserRecords,
  kept: KeptReceipt,
  request: TinguinRequest,
): Promise<void> {
  await records.set(RECEIPT_RECORDS + kept.id, kept);
  await records.set(REQUEST_RECORDS + kept.id, { request });
}

/** `read` runs on each receipt as it is decrypted, so that its work is done in batches too. */
export function listReceipts<T>(
  vault: Vault,
  read: (kept: KeptReceipt) => T,
  signal?: AbortSignal,
): Promise<Listing<T>> {
  return listRecords(vault, RECEIPT_RECORDS, v.pipe(receiptSchema, v.transform(read)), signal);
}

/** Which key signed for which site, the oldest receipt first. */
export async function listReceiptClaims(
  vault: Vault,
): Promise<Pick<ReceiptClaims, 'aud' | 'sub' | 'iat'>[]> {
  const { items } = await listReceipts(vault, ({ receipt }) => {
    const { aud, sub, iat } = decodeJwt<ReceiptClaims>(receipt);
    return { aud, sub, iat };
  });
  return items.sort((a, b) => a.iat - b.iat);
}

export async function readKeptRequest(vault: Vault, id: string): Promise<unknown> {
  const kept = await vault.withRecords((records) =>
    records.get(REQUEST_RECORDS + id, requestSchema),
  );
  return kept?.request;
}

export function deleteReceipt(vault: Vault, id: string): Promise<void> {
  return vault.withRecords((records) => {
    records.delete(RECEIPT_RECORDS + id);
    records.delete(REQUEST_RECORDS + id);
    return Promise.resolve();
  });
}
