import * as v from 'valibot';
import type { ChainedPem } from '../primitives/key-files/with-chains.ts';
import { toHex } from '../protocol/encodings.ts';
import type { Vault } from '../vault/vault.ts';

const keptSchema = v.looseObject({ chain: v.string() });

/**
 * Stores a key file's certificates as the records that CertificateMan reads. That trusts none of
 * them. One that is stored already keeps what is known of it, such as its revocation.
 */
export async function keepCertificates(vault: Vault, certificates: ChainedPem[]): Promise<void> {
  if (certificates.length === 0) return;
  await vault.withRecords(async (records) => {
    for (const { der, pem, chain } of certificates) {
      const hash = new Uint8Array(await crypto.subtle.digest('SHA-256', new Uint8Array(der)));
      const name = `certificate/${toHex(hash).toUpperCase()}`;
      const kept = await records.get(name, keptSchema).catch(() => undefined);
      if (!kept || kept.chain.length < chain.length)
        await records.set(name, { ...kept, pem, chain });
    }
  });
  await vault.changed();
}
