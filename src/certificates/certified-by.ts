import * as x509 from '@peculiar/asn1-x509';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import type { SignerCheck } from '../protocol/receipt.ts';
import { refusal } from './path/refusal.ts';
import { validPath } from './validate-chain.ts';
import { mayBeUsedFor, type EncodedList } from './x509/certificate.ts';

/** Any purpose, a client, mail, and document signing (RFC 9336). */
const PERSONS_PURPOSES = [
  '2.5.29.37.0',
  '1.3.6.1.5.5.7.3.2',
  '1.3.6.1.5.5.7.3.4',
  '1.3.6.1.5.5.7.3.36',
];
const { digitalSignature, nonRepudiation } = x509.KeyUsageFlags;

/**
 * For `verifyReceipt`'s `key`: accepts any person whom one of these authorities has certified.
 *
 * ```ts
 * const { subject } = await verifyReceipt(receipt, { request, origin, key: certifiedBy({ anchors, crls }) });
 * ```
 *
 * @param trust.crls The authorities' current CRLs, or `'unchecked'` to accept revoked certificates.
 */
export function certifiedBy(trust: { anchors: EncodedList; crls: EncodedList }): SignerCheck {
  const { anchors, crls } = { ...(trust as Partial<typeof trust>) };
  checkArgument(
    anchors !== undefined && crls !== undefined,
    "Pass anchors and crls. With crls: 'unchecked', revoked certificates pass.",
  );

  return async ({ key, chain, at }) => {
    if (chain.length === 0)
      throw new TinguinError('no-certificate', 'The receipt carries no certificate.');
    const [signer, ...above] = await validPath(chain, {
      anchors,
      crls: crls === 'unchecked' ? undefined : crls,
      at,
    });
    const { publicKey, isCA, origins, subject, userDN, caDN, serialNo, status } = signer.info;
    if (publicKey?.x !== key.x || publicKey.y !== key.y)
      throw refusal('key-mismatch', signer, "is not for the receipt's key");
    const hasPurpose = [signer, ...above]
      .flatMap(({ purposes, trust: settings }) => [purposes, settings?.trustedFor])
      .every((purposes) => purposes?.some((each) => PERSONS_PURPOSES.includes(each)) ?? true);
    if (
      isCA ||
      origins.length > 0 ||
      !hasPurpose ||
      !mayBeUsedFor(signer, digitalSignature | nonRepudiation)
    ) {
      throw refusal('wrong-key-usage', signer, "is not for a person's signature");
    }
    return { ...subject, userDN, caDN, serialNo, status };
  };
}
