import type { CertificateMan } from '../certificates/certificateman.ts';
import { readCertificates, type Certificate } from '../certificates/x509/certificate.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { Partner } from './parties.ts';

/**
 * The partner's certificate, if it is for their key and valid under the installed authorities.
 *
 * @param wanted An origin, which needs an authority that is trusted to name sites; or a person's name or DN.
 */
export async function checkCertified(
  certificateMan: CertificateMan,
  { chain, keyId }: Partner,
  wanted: string,
): Promise<Certificate> {
  if (chain.length === 0)
    throw new TinguinError('no-certificate', 'The partner has shown no certificate.');
  const pem = chain.join('\n');
  const [certificate] = await readCertificates(pem);
  const { origins, userDN, subject, scope, isCA } = certificate;
  const isSite = /^https?:\/\//.test(wanted);
  if (certificate.keyId !== keyId)
    throw new TinguinError('key-mismatch', "The partner's certificate is for another key.");
  if (
    isSite
      ? !origins.includes(wanted)
      : origins.length > 0 || (wanted !== userDN && wanted !== subject.name)
  ) {
    throw new TinguinError(
      'origin-mismatch',
      `The partner's certificate is for ${(origins[0] ?? userDN).slice(0, 200)}, not for ${wanted}.`,
    );
  }
  if (scope !== 'signature' || isCA)
    throw new TinguinError('wrong-key-usage', "The partner's certificate is not for signing.");
  await certificateMan.checkCertificate(pem, { trustedFor: isSite ? 'sites' : 'people' });
  return certificate;
}
