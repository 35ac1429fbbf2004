// RFC 5280, section 6.3.
import { KeyUsageFlags } from '@peculiar/asn1-x509';
import type { ErrorCode } from '../../protocol/errors.ts';
import { mayBeUsedFor, type Parsed } from '../x509/certificate.ts';
import type { Crl } from '../x509/crl.ts';
import { nameToText } from '../x509/names.ts';
import { isSignedBy } from '../x509/signatures.ts';
import { ALL_REASONS, reasonsCovered } from './crl-scope.ts';
import { refusal } from './refusal.ts';

export interface Revocation {
  crls: Crl[];
  /** The certificates among which a separate CRL-signing key is looked for. */
  others: Parsed[];
  /** Why one of them has no valid path to the same anchor, if it has none. */
  faultOf(signer: Parsed): Promise<Error | undefined>;
}

type Problem = [ErrorCode, string];

async function problemWithSigner(
  crl: Crl,
  onPath: Parsed[],
  revocation: Revocation,
): Promise<Problem | undefined> {
  let problem: Problem = ['bad-crl', 'has a bad signature'];
  for (const signer of new Set([...onPath, ...revocation.others])) {
    if (signer.subject !== crl.issuer) continue;
    const verdict = await isSignedBy(crl.signed, signer.verifyingKey).catch(
      (error: unknown) => error,
    );
    const isOnPath = onPath.includes(signer);
    if (verdict instanceof Error && isOnPath)
      problem = ['unsupported', `cannot be verified. ${verdict.message.replace(/\.$/, '')}`];
    if (verdict !== true) continue;
    // A separate signing key must list cRLSign explicitly. Otherwise any certificate with the
    // issuer's name could sign its CRLs.
    if (
      !mayBeUsedFor(signer, KeyUsageFlags.cRLSign) ||
      (!isOnPath && signer.keyUsage === undefined)
    ) {
      problem = ['wrong-key-usage', 'is signed by a key whose usage forbids that'];
      continue;
    }
    const fault = isOnPath ? undefined : await revocation.faultOf(signer);
    if (!fault) return undefined;
    problem = [
      'bad-crl',
      `is signed by a key that is refused. ${fault.message.replace(/\.$/, '')}`,
    ];
  }
  return problem;
}

function problemWithContent(crl: Crl, at: number): Problem | undefined {
  if (crl.isDelta) return ['bad-crl', 'is a delta CRL, which cannot stand for a complete one'];
  if (!(at >= crl.thisUpdate && at <= crl.nextUpdate))
    return ['bad-crl', 'is out of date, or not valid yet'];
  if (crl.unknownExtension)
    return [
      'bad-crl',
      `has a critical extension that cannot be checked here: ${crl.unknownExtension}`,
    ];
  return undefined;
}

/** A delta CRL can revoke a certificate, but never clears one. */
function checkNotListed(certificate: Parsed, crls: Crl[]): void {
  const entries = crls.flatMap((crl) => {
    const entry = crl.entryFor(certificate);
    return entry ? [{ ...entry, isRemoval: entry.isRemoval && crl.isDelta }] : [];
  });
  const revoked = entries.find(({ isRemoval }) => !isRemoval);
  if (!revoked) return;
  const note = entries.some(({ isRemoval }) => isRemoval)
    ? '. A delta CRL takes that back, but only a complete CRL can do so here'
    : '';
  throw refusal('revoked', certificate, `was revoked at ${revoked.at.toJSON()}${note}`);
}

/** @param above The rest of the path, which has passed its checks. */
export async function checkNotRevoked(
  certificate: Parsed,
  above: Parsed[],
  revocation: Revocation,
  at: number,
): Promise<void> {
  const { crls } = revocation;
  const scopes = reasonsCovered(certificate, crls);
  const counted: Crl[] = [];
  let covered = 0;
  let first: [Crl, Problem] | undefined;
  for (const [i, crl] of crls.entries()) {
    const reasons = scopes[i];
    if (!reasons) continue;
    // An issuer may name the certificate's own subject as the source of its CRLs.
    const onPath = crl.issuer === certificate.issuer ? above : [certificate, ...above];
    const ofSigner = await problemWithSigner(crl, onPath, revocation);
    const problem = ofSigner ?? problemWithContent(crl, at);
    if (problem) first ??= [crl, problem];
    else covered |= reasons;
    if (!problem || (!ofSigner && crl.isDelta && at >= crl.thisUpdate)) counted.push(crl);
  }
  checkNotListed(certificate, counted);
  if (covered === ALL_REASONS) return;

  const [code, problem]: Problem =
    first?.[1] ??
    (covered
      ? ['bad-crl', 'covers only some reasons for revocation']
      : crls.some(({ issuer }) => issuer === certificate.issuer)
        ? ['bad-crl', 'is for other certificates, by its issuing distribution point']
        : ['no-crl', 'is missing']);
  const issuer = first ? nameToText(first[0].issuerName) : certificate.info.caDN;
  throw refusal(code, certificate, `cannot be checked: the CRL of “${issuer}” ${problem}`);
}
