import type { Certificate } from './x509/certificate.ts';

export const SEARCH_FIELDS = [
  'caDN',
  'userDN',
  'keyId',
  'serialNo',
  'scope',
  'type',
  'status',
] as const;

/** What is known of a certificate. A value that ends with `*` stands for all that start with it. */
export type PartialCertificate = Partial<
  Record<(typeof SEARCH_FIELDS)[number], string | undefined>
>;

export const fold = (text: string): string => text.normalize('NFKC').toLowerCase();

/** The common name in a distinguished name, which people search for without its `CN=`. */
export const commonName = (dn: string): string =>
  /(?:^|, )CN=((?:\\.|[^,\\])*)/.exec(dn)?.[1]?.replace(/\\(.)/g, '$1') ?? dn;

export function matches(certificate: Certificate, partial: PartialCertificate): boolean {
  return SEARCH_FIELDS.every((field) => {
    const [wanted, value] = [fold(partial[field] ?? ''), certificate[field] ?? ''];
    const forms = (field.endsWith('DN') ? [value, commonName(value)] : [value]).map(fold);
    return (
      wanted === '' ||
      forms.some((form) =>
        wanted.endsWith('*') ? form.startsWith(wanted.slice(0, -1)) : form === wanted,
      )
    );
  });
}
