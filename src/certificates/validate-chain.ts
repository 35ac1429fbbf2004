import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { findPath } from './path/find-path.ts';
import {
  isSameAs,
  listOf,
  parseCertificates,
  type Certificate,
  type EncodedList,
  type Parsed,
} from './x509/certificate.ts';
import { parseCrl } from './x509/crl.ts';
import { findDer, type Encoded } from './x509/der-files.ts';

export interface ChainOptions {
  /** The authorities that are trusted. */
  anchors: EncodedList;
  /** In any order, with any separate CRL signers. Those after the first in `certificate` count too. */
  intermediates?: EncodedList;
  /** If given, each certificate below the anchor needs a good CRL. If not, revocation is not checked. */
  crls?: EncodedList | undefined;
  /** The default is now. */
  at?: Date | number | string | undefined;
}

/**
 * Removes duplicates. The first copy is kept, so that an anchor keeps its trust settings, but a
 * copy that is marked as rejected always wins.
 */
function distinct(certificates: Parsed[]): Parsed[] {
  const kept = new Map<string, Parsed>();
  for (const each of certificates)
    if (!kept.has(each.info.fingerprint) || each.trust?.isRejected)
      kept.set(each.info.fingerprint, each);
  return [...kept.values()];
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

  const trusted = await parseCertificates(anchors);
  const known = distinct([...trusted, ...others]);
  const own = known.find(isSameAs(start)) ?? start;
  const search = { anchors: trusted, known, crls: lists, at, spent: { checks: 0 } };
  return [own, ...(await findPath(own, search)).slice(1)];
}

/**
 * Checks signatures, names, dates, basic constraints, path length, key usage, name constraints,
 * critical extensions and CRLs. It resolves with the path, from the certificate up to its anchor.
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
