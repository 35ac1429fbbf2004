import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { checkPath, refusal } from './check-path.ts';
import {
  listOf,
  parseCertificates,
  type Certificate,
  type EncodedList,
  type Parsed,
} from './x509/certificate.ts';
import { parseCrl } from './x509/crl.ts';
import { findDer, type Encoded } from './x509/der-files.ts';
import { isSignedBy } from './x509/signatures.ts';

export interface ChainOptions {
  /** The authorities that are trusted. */
  anchors: EncodedList;
  /** In any order. Those after the first in `certificate` count too. */
  intermediates?: EncodedList;
  /** If given, each certificate below the anchor needs a good CRL. If not, revocation is not checked. */
  crls?: EncodedList | undefined;
  /** The default is now. */
  at?: Date | number | string | undefined;
}

/** Certificates with one name can make a maze, so the search is bounded. */
const MAX_SIGNATURE_CHECKS = 100;

/** It has the issuer's name, but the certificate says that another key signed. */
const isNamesake = ({ ownKey }: Parsed, { issuerKey }: Parsed): boolean =>
  ownKey !== undefined && issuerKey !== undefined && ownKey !== issuerKey;

/** Every path from `start` to an anchor with good signatures. `deadEnds` learns why others ended. */
async function* pathsFrom(
  start: Parsed,
  anchors: Parsed[],
  others: Parsed[],
  deadEnds: unknown[],
): AsyncGenerator<Parsed[]> {
  let checks = 0;
  const isIn = (list: Parsed[], { info }: Parsed): boolean =>
    list.some((each) => each.info.fingerprint === info.fingerprint);

  async function* extend(path: Parsed[], last: Parsed): AsyncGenerator<Parsed[]> {
    if (isIn(anchors, last)) {
      yield path;
      return;
    }
    const issuers = [...anchors, ...others].filter(
      (each) => each.subject === last.issuer && !isIn(path, each),
    );
    const faults = [];
    for (const issuer of issuers) {
      if (++checks > MAX_SIGNATURE_CHECKS)
        throw refusal('path-too-long', start, 'has too many possible paths');
      const verdict = await isSignedBy(last.signed, issuer.info.publicKey).catch(
        (error: unknown) => error,
      );
      if (verdict === true) yield* extend([...path, issuer], issuer);
      else if (!isNamesake(issuer, last))
        faults.push(
          verdict || refusal('bad-signature', last, `is not signed by “${issuer.info.userDN}”`),
        );
    }
    deadEnds.push(
      ...faults,
      refusal(
        'untrusted',
        last,
        `comes from “${last.info.caDN}”, which is not a trusted authority`,
      ),
    );
  }
  yield* extend([start], start);
}

export async function validPath(
  certificate: EncodedList,
  options: ChainOptions,
): Promise<[Parsed, ...Parsed[]]> {
  const { anchors, intermediates = [], crls } = options as Partial<ChainOptions>;
  const at = new Date(options.at ?? Date.now()).getTime();
  checkArgument(
    anchors !== undefined,
    'Pass anchors: the certificates of the authorities that you trust.',
  );
  checkArgument(!Number.isNaN(at), 'Pass at as a Date, or leave it out.');
  const [start, ...bundled] = await parseCertificates(certificate);
  if (!start) throw new TinguinError('no-certificate', 'There is no certificate to check.');
  const others = [...bundled, ...(await parseCertificates(intermediates))];
  const lists =
    crls === undefined
      ? undefined
      : listOf(crls)
          .flatMap((file) => findDer(file, 'CRL'))
          .map(parseCrl);

  const failures: unknown[] = [];
  const deadEnds: unknown[] = [];
  for await (const path of pathsFrom(start, await parseCertificates(anchors), others, deadEnds)) {
    try {
      await checkPath(path, lists, at);
      return [start, ...path.slice(1)];
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0] ?? deadEnds[0];
}

/**
 * Checks signatures, names, dates, basic constraints, path length, key usage, critical extensions
 * and CRLs. It resolves with the path, from the certificate up to its anchor.
 *
 * ```ts
 * const [certificate] = await validateChain(pem, { anchors: [caPem], crls: [crl] });
 * ```
 *
 * @throws A `TinguinError` whose code names the check that failed.
 */
export async function validateChain(
  certificate: Encoded,
  options: ChainOptions,
): Promise<Certificate[]> {
  return (await validPath(certificate, { ...options })).map(({ info }) => info);
}
