import { isSameAs, type Parsed } from '../x509/certificate.ts';
import type { Crl } from '../x509/crl.ts';
import { isSignedBy } from '../x509/signatures.ts';
import { checkPath } from './check-path.ts';
import { refusal } from './refusal.ts';

export interface Search {
  anchors: Parsed[];
  /** The anchors and the intermediates, each once. */
  known: Parsed[];
  crls: Crl[] | undefined;
  at: number;
  /** The signatures that were checked so far, on the paths of CRL signers too. */
  spent: { checks: number };
}

/** Many certificates with the same name can form very many paths, so the search is bounded. */
const MAX_SIGNATURE_CHECKS = 100;

/** It has the issuer's name, but the certificate says that another key signed. */
const isNamesake = ({ ownKey }: Parsed, { issuerKey }: Parsed): boolean =>
  ownKey !== undefined && issuerKey !== undefined && ownKey !== issuerKey;

function checkBound({ spent }: Search, start: Parsed): void {
  if (spent.checks > MAX_SIGNATURE_CHECKS)
    throw refusal('path-too-long', start, 'has too many possible paths');
}

/** Every path from `start` to an anchor with good signatures. `deadEnds` learns why others ended. */
async function* pathsFrom(
  start: Parsed,
  search: Search,
  deadEnds: unknown[],
): AsyncGenerator<Parsed[]> {
  async function* extend(path: Parsed[], last: Parsed): AsyncGenerator<Parsed[]> {
    if (last.trust?.isRejected) {
      deadEnds.push(refusal('untrusted', last, 'is rejected by the trust settings in its file'));
      return;
    }
    if (search.anchors.some(isSameAs(last))) {
      yield path;
      return;
    }
    const issuers = search.known.filter(
      (each) => each.subject === last.issuer && !path.some(isSameAs(each)),
    );
    const faults = [];
    for (const issuer of issuers) {
      search.spent.checks++;
      checkBound(search, start);
      const verdict = await isSignedBy(last.signed, issuer.verifyingKey).catch(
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

/**
 * The first path that passes every check.
 *
 * @param pending The CRL signers whose own paths are being checked. None may vouch for itself.
 */
export async function findPath(
  start: Parsed,
  search: Search,
  pending: Parsed[] = [],
): Promise<Parsed[]> {
  const { known, crls, at } = search;
  const others = known.filter((each) => !pending.includes(each));
  const failures: unknown[] = [];
  const deadEnds: unknown[] = [];
  for await (const path of pathsFrom(start, search, deadEnds)) {
    const faultOf = (signer: Parsed): Promise<Error | undefined> =>
      findPath(signer, { ...search, anchors: path.slice(-1) }, [...pending, signer]).then(
        () => undefined,
        (error: unknown) => {
          // A search that was cut short must not hide the CRL that revokes a certificate.
          checkBound(search, start);
          return error as Error;
        },
      );
    try {
      await checkPath(path, crls && { crls, others, faultOf }, at);
      return path;
    } catch (error) {
      failures.push(error);
    }
  }
  throw failures[0] ?? deadEnds[0];
}
