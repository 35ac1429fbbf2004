import * as v from 'valibot';
import { SEAL_RECORDS, siteHash } from '../records/site-names.ts';
import type { Vault } from '../vault.ts';

export const sealSchema = v.object({
  origin: v.string(),
  /** Of the key that the site's server last proved. */
  keyId: v.string(),
  /** The authority that certified it. */
  caDN: v.optional(v.string()),
  /**
   * The site listed the key in its well-known file. If neither this nor `caDN` is set, the person
   * accepted the key.
   */
  isPublished: v.optional(v.boolean()),
});
export type Seal = v.InferOutput<typeof sealSchema>;

export function readSeal(vault: Vault, origin: string): Promise<Seal | undefined> {
  return vault.withRecords(async (records, header) =>
    records.get(SEAL_RECORDS + (await siteHash(header, origin)), sealSchema),
  );
}

/** With no seal, the site is as one that has never sealed a request. */
export function setSeal(vault: Vault, origin: string, seal: Seal | undefined): Promise<void> {
  return vault.withRecords(async (records, header) => {
    const name = SEAL_RECORDS + (await siteHash(header, origin));
    if (seal) await records.set(name, seal);
    else records.delete(name);
  });
}
