import { toHex } from '../../protocol/encodings.ts';
import { MAX_CHAIN_CERTIFICATES } from '../../protocol/limits.ts';
import { childrenOf, parseDer } from './asn1.ts';
import { toPem } from './pem.ts';

export interface ChainedPem {
  der: Uint8Array;
  pem: string;
  /** The authorities above it, the nearest first, as one PEM text. */
  chain: string;
}

/** RFC 5280, section 4.1. The version is left out of a version 1 certificate. */
function namesIn(der: Uint8Array): { issuer: string; subject: string } {
  const fields = childrenOf(childrenOf(parseDer(der))[0]);
  const [, , issuer, , subject] = fields.filter(({ idBlock }) => idBlock.tagClass === 1);
  if (!issuer || !subject) throw new TypeError('This is no certificate.');
  return {
    issuer: toHex(issuer.valueBeforeDecodeView),
    subject: toHex(subject.valueBeforeDecodeView),
  };
}

/** Finds each certificate's issuers among the others, by name. It checks no signature. */
export function withChains(certificates: Uint8Array[]): ChainedPem[] {
  const all = certificates.map((der) => ({ der, pem: toPem('CERTIFICATE', der), ...namesIn(der) }));
  return all.map((certificate) => {
    const path = [certificate];
    for (let top = certificate; top.issuer !== top.subject;) {
      const next = all.find((each) => each.subject === top.issuer && !path.includes(each));
      if (!next || path.length >= MAX_CHAIN_CERTIFICATES) break;
      path.push((top = next));
    }
    const chain = path.slice(1).map(({ pem }) => pem);
    return { der: certificate.der, pem: certificate.pem, chain: chain.join('') };
  });
}
