import { cryptoManOver } from '../../../crypto/cryptoman.ts';
import { readAll } from '../../../primitives/data.ts';
import { asPkcs12 } from '../../../primitives/key-files/as-pkcs12.ts';
import { MAX_KEY_FILE_BYTES } from '../../../protocol/limits.ts';
import { askToImportOpened, askToOpen } from '../keys/import-prompts.ts';
import type { StoredCertificate } from '../../../certificates/certificate-store.ts';
import type { CertificatesContext } from './prompts.ts';

/** Stores a file's certificates, and a PKCS#12 file's keys too. Resolves with the ones to show. */
export async function importFile(
  { app, session, man }: CertificatesContext,
  file: File,
): Promise<StoredCertificate[]> {
  const bytes = await readAll(file, MAX_KEY_FILE_BYTES);
  if (!asPkcs12(bytes)) return man.storeCertificate(bytes);
  const context = { app, cryptoMan: cryptoManOver(app.vault), signal: session.signal };
  const opened = await askToOpen(context, bytes);
  const pems = opened.certificates.map(({ pem }) => pem);
  if (opened.keys.length === 0) return man.storeCertificate(pems.join(''));
  const keys = await askToImportOpened(context, file, opened);
  return (await man.store.certificates()).filter(
    ({ keyId, pem }) => pems.includes(pem) && keys.some(({ fingerprint }) => fingerprint === keyId),
  );
}
