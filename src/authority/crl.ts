import { makeCrl } from '../certificates/x509/issue.ts';
import type { Bytes } from '../protocol/bytes.ts';
import { CLOCK_SKEW_MS, DAY_MS, type Authority } from './authority.ts';

const HOUR_MS = 3_600_000;

/** Gives the current CRL. It is signed anew each hour, and after a revocation by any instance. */
export function crlSource(authority: Authority): () => Promise<Bytes> {
  const revoked = authority.db.selectFrom('certificates').where('revoked_at', 'is not', null);
  let cached: { key: string; crl: Promise<Bytes> } | undefined;

  async function make(): Promise<Bytes> {
    const now = Date.now();
    const rows = await revoked
      .select(['serial', 'revoked_at', 'reason'])
      .orderBy('serial')
      .execute();
    return makeCrl(authority, {
      number: now,
      thisUpdate: new Date(now - CLOCK_SKEW_MS),
      nextUpdate: new Date(now + DAY_MS),
      revoked: rows.map((row) => ({
        serialNo: row.serial,
        at: new Date(row.revoked_at ?? now),
        reason: row.reason ?? 'unspecified',
      })),
    });
  }

  return async () => {
    const { count } = await revoked
      .select(authority.db.fn.countAll().as('count'))
      .executeTakeFirstOrThrow();
    const key = `${String(count)} ${Math.floor(Date.now() / HOUR_MS)}`;
    if (cached?.key !== key) cached = { key, crl: make() };
    return cached.crl.catch((error: unknown) => {
      cached = undefined;
      throw error;
    });
  };
}
