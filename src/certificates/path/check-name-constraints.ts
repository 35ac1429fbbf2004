// RFC 5280, section 6.1.3, steps (b) and (c).
import * as x509 from '@peculiar/asn1-x509';
import type { Parsed } from '../x509/certificate.ts';
import { extensionIn } from '../x509/der-files.ts';
import { mailAddressesIn } from '../x509/names.ts';
import { formOf, nameInWords, overlapOf, type Overlap } from './name-forms.ts';
import { refusal } from './refusal.ts';

/** Each name meets each subtree, so their product is bounded. */
const MAX_COMPARISONS = 100_000;

function namesOf({ subjectName, otherNames }: Parsed): x509.GeneralName[] {
  return [
    ...(subjectName.length > 0 ? [new x509.GeneralName({ directoryName: subjectName })] : []),
    ...mailAddressesIn(subjectName).map((rfc822Name) => new x509.GeneralName({ rfc822Name })),
    ...otherNames,
  ];
}

function overlaps(name: x509.GeneralName, subtrees: x509.GeneralSubtree[]): Overlap[] {
  return subtrees
    .filter(({ base }) => formOf(base) === formOf(name))
    .map(({ base, minimum, maximum }) =>
      minimum !== 0 || maximum !== undefined ? undefined : overlapOf(name, base),
    );
}

export function checkNameConstraints(certificate: Parsed, authority: Parsed): void {
  const constraints = extensionIn(
    authority.extensions,
    x509.id_ce_nameConstraints,
    x509.NameConstraints,
  );
  if (!constraints) return;
  const permitted = Array.from(constraints.permittedSubtrees ?? []);
  const excluded = Array.from(constraints.excludedSubtrees ?? []);
  const names = namesOf(certificate);
  const whose = `the name constraints of “${authority.info.userDN}”`;
  if (names.length * (permitted.length + excluded.length) > MAX_COMPARISONS)
    throw refusal('too-large', certificate, `has too many names to check against ${whose}`);

  for (const name of names) {
    const [inPermitted, inExcluded] = [overlaps(name, permitted), overlaps(name, excluded)];
    const named = `has the name “${nameInWords(name)}”`;
    if ([...inPermitted, ...inExcluded].includes(undefined))
      throw refusal(
        'unknown-extension',
        certificate,
        `${named}, which cannot be checked against ${whose}`,
      );
    if (inExcluded.some(Boolean) || (inPermitted.length > 0 && !inPermitted.includes(true)))
      throw refusal('untrusted', certificate, `${named}, which ${whose} forbid`);
  }
}
