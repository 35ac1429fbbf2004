// PKCS#10, which proves that whoever registers a key holds it.
import { CertificationRequest, CertificationRequestInfo } from '@peculiar/asn1-csr';
import { SubjectPublicKeyInfo } from '@peculiar/asn1-x509';
import { toPem } from '../../primitives/key-files/pem.ts';
import type { Bytes } from '../../protocol/bytes.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { decode, encode, findDer, type Encoded } from './der-files.ts';
import { buildName, partsOf, type NameParts } from './names.ts';
import { isSignedBy, publicKeyIn, type Signer } from './signatures.ts';

const KIND = 'certificate request';

export async function makeRequest(signer: Signer, subject: NameParts): Promise<string> {
  const info = new CertificationRequestInfo({
    subject: buildName(subject),
    subjectPKInfo: decode(signer.spki, SubjectPublicKeyInfo, KIND),
  });
  const signature = (await signer.sign(encode(info))).slice().buffer;
  const request = new CertificationRequest({
    certificationRequestInfo: info,
    signatureAlgorithm: signer.algorithm,
    signature,
  });
  return toPem('CERTIFICATE REQUEST', encode(request));
}

/** Its key, once its signature is checked. `subject` is only a wish, and extensions are ignored. */
export async function readRequest(
  file: Encoded,
): Promise<{ spki: Bytes; publicKey: JsonWebKey; subject: NameParts }> {
  const [der = new Uint8Array()] = findDer(file, KIND);
  const request = decode(der, CertificationRequest, KIND);
  const { certificationRequestInfo: info, signatureAlgorithm: algorithm, signature } = request;
  const spki = encode(info.subjectPKInfo);
  const publicKey = await publicKeyIn(spki);
  if (
    (await isSignedBy(
      { content: request.certificationRequestInfoRaw, algorithm, signature },
      publicKey,
    )) &&
    publicKey
  ) {
    return { spki, publicKey, subject: partsOf(info.subject) };
  }
  throw new TinguinError('bad-signature', 'The certificate request is not signed by its own key.');
}
