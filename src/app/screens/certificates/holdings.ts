import type {
  Authority,
  Preferences,
  Registration,
  StoredCertificate,
} from '../../../certificates/certificate-store.ts';
import type { CertificateMan } from '../../../certificates/certificateman.ts';
import { receiptKeys } from '../../../certificates/for-receipts.ts';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import type { CertificatesContext } from './prompts.ts';

/** All that the screen shows of the vault. */
export interface Holdings {
  authorities: Authority[];
  registrations: Registration[];
  certificates: StoredCertificate[];
  ownKeys: Set<string>;
  /** Those that can sign receipts. */
  receiptKeys: Map<string, CryptoKeyInfo>;
  preferences: Preferences;
  damaged: string[];
}

export interface PageProps {
  context: CertificatesContext;
  holdings: Holdings;
  onShow: (certificate: StoredCertificate) => void;
}

export async function loadHoldings({ store }: CertificateMan): Promise<Holdings> {
  return {
    authorities: await store.authorities(),
    registrations: await store.registrations(),
    certificates: (await store.certificates()).sort((a, b) => b.notAfter.localeCompare(a.notAfter)),
    ownKeys: new Set((await store.secretKeys()).keys()),
    receiptKeys: await receiptKeys(store),
    preferences: await store.preferences(),
    damaged: await store.damaged(),
  };
}
