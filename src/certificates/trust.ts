import type { HashAlgorithm } from '../primitives/algorithms.ts';
import { TinguinError } from '../protocol/errors.ts';
import { CaClient, caOrigin } from './ca-client.ts';
import type { Authority } from './certificate-store.ts';
import type { Parts } from './parts.ts';
import { hexFingerprint, readCertificates, type Certificate } from './x509/certificate.ts';
import { findDer } from './x509/der-files.ts';

/** CertificateMan's calls for authorities. */
export interface TrustServices {
  /**
   * Fetches the certificate of the authority at an address. Compare its fingerprint with one from a
   * source that you trust before you install it.
   */
  getTrustedPK(url: string): Promise<Certificate>;
  /** Hashes a certificate, and resolves with the fingerprint in hex. */
  computeFingerprint(certificate: Certificate, hash?: HashAlgorithm): Promise<string>;
  /**
   * Shows a certificate's fingerprint, and resolves with whether the person accepts it. Pass a
   * certificate, or the name of an installed authority.
   */
  showFingerprint(certificate: Certificate | string, hash?: HashAlgorithm): Promise<boolean>;
  /**
   * Installs an authority as trusted. By default it may certify people, but not sites. Call it
   * again to change that.
   */
  installTrustedPK(
    certificate: Certificate,
    trust?: { url?: string | undefined; people?: boolean; sites?: boolean },
  ): Promise<Authority>;
  /** Finds an installed authority by its distinguished name, or rejects with `untrusted`. */
  retrieveTrustedPK(caDN: string): Promise<Authority>;
  /** Removes an authority from those that are trusted. */
  removeTrustedPK(certificate: Certificate): Promise<void>;
  /** The names of all installed authorities, whether or not the person has registered there. */
  getAllCAnames(): Promise<string[]>;
  /** The `url` that `installTrustedPK` was given, if any. @throws `untrusted` if it is not installed. */
  getSrvAddress(caDN: string): Promise<string | undefined>;
}

export function trustServices(parts: Parts): TrustServices {
  const { store } = parts;

  async function retrieveTrustedPK(caDN: string): Promise<Authority> {
    const found = (await store.authorities()).find(({ userDN }) => userDN === caDN);
    if (found) return found;
    throw new TinguinError('untrusted', `“${caDN}” is not among your authorities.`);
  }

  const computeFingerprint: TrustServices['computeFingerprint'] = async (certificate, hash) =>
    hexFingerprint(findDer(certificate, 'certificate')[0] ?? new Uint8Array(), hash);

  return {
    computeFingerprint,
    retrieveTrustedPK,
    async getTrustedPK(url) {
      return (
        await readCertificates(
          await new CaClient(url, parts.timeoutSeconds).bytes({ path: '/certificate' }),
        )
      )[0];
    },
    async showFingerprint(given, hash = 'SHA-256') {
      if (!parts.prompts)
        throw new TinguinError('invalid-state', 'To ask the person, give init prompts.');
      const certificate = typeof given === 'string' ? await retrieveTrustedPK(given) : given;
      return parts.prompts.showFingerprint({
        caDN: certificate.userDN,
        hash,
        fingerprint: await computeFingerprint(certificate, hash),
      });
    },
    async installTrustedPK(given, { url, people, sites } = {}) {
      const [certificate] = await readCertificates(given);
      if (!certificate.isCA)
        throw new TinguinError('not-a-ca', `“${certificate.userDN}” is not an authority.`);
      const old = (await store.authorities()).find(
        ({ fingerprint }) => fingerprint === certificate.fingerprint,
      );
      const authority = {
        ...certificate,
        url: url ? caOrigin(url) : old?.url,
        people: people ?? old?.people ?? true,
        sites: sites ?? old?.sites ?? false,
      };
      await store.save('authority', authority);
      return authority;
    },
    removeTrustedPK: (certificate) => store.remove('authority', certificate),
    getAllCAnames: async () => (await store.authorities()).map(({ userDN }) => userDN),
    getSrvAddress: async (caDN) => (await retrieveTrustedPK(caDN)).url,
  };
}
