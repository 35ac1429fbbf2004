import type { CryptoKeyInfo } from '../vault/keys/key-info.ts';
import type { CertificateStore, StoredCertificate } from './certificate-store.ts';
import { readCertificates, type Certificate } from './x509/certificate.ts';

/** The vault's keys that can sign a receipt, which is always ES256, by key id. */
export async function receiptKeys(store: CertificateStore): Promise<Map<string, CryptoKeyInfo>> {
  const { items } = await store.keys.list();
  const fit = items.filter(
    ({ type, algorithm }) => type === 'secret' && algorithm === 'ECDSA-P-256',
  );
  return new Map(fit.map((key) => [key.fingerprint, key]));
}

/** Why a certificate cannot sign identified receipts, in English. Undefined if it can. */
export function whyNotForReceipts(
  certificate: StoredCertificate,
  keys: ReadonlyMap<string, CryptoKeyInfo>,
): string | undefined {
  const { publicKey, isRevoked, notAfter, isCA, origins, scope, keyId } = certificate;
  if (isRevoked) return 'It is revoked.';
  if (Date.parse(notAfter) < Date.now()) return 'It has expired.';
  if (publicKey?.crv !== 'P-256') {
    const kind = publicKey?.crv ?? publicKey?.kty ?? 'of another kind';
    return `Its key is ${kind}, and receipts are signed with P-256 keys only. Ask its authority for a certificate for a P-256 key.`;
  }
  if (isCA) return "It is an authority's certificate, not a person's.";
  if (origins.length > 0) return "It names a web address, so it counts as a site's certificate.";
  if (scope !== 'signature') return 'Its authority allows it only for encrypting.';
  if (!keys.has(keyId)) return 'Its key is not in your vault as a key for signing.';
  return undefined;
}

/** A certificate and the authorities above it: those that came with it, and then those in `stored`. */
export async function pathOf(
  { pem, chain }: StoredCertificate,
  stored: Certificate[],
): Promise<Certificate[]> {
  const path: Certificate[] = await readCertificates(pem + chain);
  const issuerOf = ({ caDN, userDN }: Certificate): Certificate | undefined =>
    caDN === userDN || path.some((each) => each.userDN === caDN)
      ? undefined
      : stored.find((each) => each.isCA && each.userDN === caDN);
  // The loop also reaches the issuers that it adds.
  for (const each of path) {
    const issuer = issuerOf(each);
    if (issuer) path.push(issuer);
  }
  return path;
}
