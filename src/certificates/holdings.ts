import * as v from 'valibot';
import { readAll, type Data } from '../primitives/data.ts';
import { asPkcs12 } from '../primitives/key-files/as-pkcs12.ts';
import { hasCode, TinguinError } from '../protocol/errors.ts';
import { MAX_KEY_FILE_BYTES } from '../protocol/limits.ts';
import { isTrustworthyOrigin, urlOf } from '../protocol/origin.ts';
import { CaClient, type CaCall } from './ca-client.ts';
import { changeStateSchema, issuedSchema, type Change } from './ca-messages.ts';
import type { Authority, StoredCertificate } from './certificate-store.ts';
import { asHolder, clientOf, type Parts } from './parts.ts';
import { keepIssued } from './registration.ts';
import { matches, SEARCH_FIELDS, type PartialCertificate } from './search.ts';
import { validateChain, validPath, type ChainOptions } from './validate-chain.ts';
import { readCertificates, type Certificate, type Parsed } from './x509/certificate.ts';
import type { Reason } from './x509/issue.ts';

/** A certificate, with the authorities above it where they are known. */
type Chained = Certificate & { chain?: string };

export interface CheckOptions extends Pick<ChainOptions, 'crls' | 'at'> {
  /** Which of the installed authorities count. The default follows whether it names a site. */
  trustedFor?: 'people' | 'sites';
}

/** CertificateMan's calls for certificates. */
export interface CertificateServices {
  /**
   * Stores every certificate in a PEM, DER or PKCS#7 file. Storing one does not make it trusted.
   */
  storeCertificate(file: Data | Certificate): Promise<StoredCertificate[]>;
  /** Deletes a certificate from the vault. This does not revoke it. */
  removeCertificate(certificate: Certificate): Promise<void>;
  /** Lists the stored certificates that match `partial`, or all of them. */
  getLocalCertificates(partial?: PartialCertificate): Promise<StoredCertificate[]>;
  /**
   * Searches the stored certificates and, unless `localOnly` is true, the installed authorities.
   * Each authority returns up to 100. The results are not validated, so use `checkCertificate`.
   */
  getCertificate(partial: PartialCertificate, localOnly?: boolean): Promise<StoredCertificate[]>;
  /** Like `getCertificate`, but searches by one field. `partID` may end with the wildcard `*`. */
  retrieveCertificate(
    partID: string,
    field: 'caDN' | 'userDN' | 'keyId',
    localOnly?: boolean,
  ): Promise<StoredCertificate[]>;
  /**
   * `validateChain` against the installed authorities, with CRLs fetched from their addresses. An
   * authority with no address has none to fetch, so pass `crls`, or revocation is not checked.
   */
  checkCertificate(certificate: Chained | Data, options?: CheckOptions): Promise<true>;
  /**
   * Asks the authority to change a certificate. It resolves with the new certificate, or with null
   * while the change is on hold.
   *
   * @throws `rejected` if the authority refuses the change.
   */
  sendChangeCertificateRequest(
    certificate: Certificate,
    change?: Change,
  ): Promise<StoredCertificate | null>;
  /**
   * Asks again about a change that was on hold. It resolves as `sendChangeCertificateRequest` does.
   */
  getChangedCertificate(certificate: Certificate): Promise<StoredCertificate | null>;
  /**
   * Asks the authority to revoke a certificate. Unless the reason is `superseded`, all other
   * certificates of the same registration are revoked too.
   */
  revokeCertificate(certificate: Certificate, reason?: Reason): Promise<void>;
}

const MAX_IMPORTED = 500;

async function chainIn(file: Chained | Data): Promise<[Certificate, ...Certificate[]]> {
  if (typeof file === 'object' && 'pem' in file)
    return readCertificates(file.pem + (file.chain ?? ''));
  const bytes = await readAll(file, MAX_KEY_FILE_BYTES);
  if (!asPkcs12(bytes)) return readCertificates(bytes);
  throw new TinguinError(
    'wrong-format',
    'This is a PKCS#12 file. CryptoMan.importKeys stores its key and its certificates.',
  );
}

export function certificateServices(parts: Parts): CertificateServices {
  const { store } = parts;
  const storedCopy = async ({ fingerprint }: Certificate): Promise<StoredCertificate | undefined> =>
    (await store.certificates()).find((each) => each.fingerprint === fingerprint);

  async function update(
    certificate: Certificate,
    changes: Partial<StoredCertificate>,
  ): Promise<void> {
    const stored = await storedCopy(certificate);
    if (stored) await store.save('certificate', { ...stored, ...changes });
  }

  /** Finds the issuer by its signature, because two authorities may have the same name. */
  async function issuerOf(certificate: Certificate): Promise<Authority | undefined> {
    for (const authority of await store.authorities()) {
      if (
        await validateChain(certificate, { anchors: authority, at: certificate.notAfter }).catch(
          () => false,
        )
      )
        return authority;
    }
    return undefined;
  }

  async function follow(certificate: Certificate, call: CaCall): Promise<StoredCertificate | null> {
    const authority = await issuerOf(certificate);
    const [client, holder] = await asHolder(parts, authority, certificate.keyId);
    const { id, state, pem, note = '' } = await client.json(changeStateSchema, { ...call, holder });
    const next =
      pem === undefined ? null : await keepIssued(parts, authority, certificate.keyId, { pem });
    await update(certificate, { change: state === 'on-hold' ? id : undefined });
    if (next) {
      // A change of name revokes the older certificates, so mark the stored copies too.
      const path = `/registrations/${next.subject.serialNumber ?? ''}/certificates`;
      const all = await client.json(v.array(issuedSchema), { path, holder }).catch(() => []);
      for (const each of all.filter(({ revokedAt }) => revokedAt))
        await update((await readCertificates(each.pem))[0], { isRevoked: true });
    }
    if (state === 'rejected')
      throw new TinguinError('rejected', `The authority has rejected the change. ${note}`.trim());
    return next;
  }

  async function searchAt(
    authority: Authority,
    partial: PartialCertificate,
  ): Promise<StoredCertificate[]> {
    const query = new URLSearchParams(
      SEARCH_FIELDS.flatMap((field) => (partial[field] ? [[field, partial[field]]] : [])),
    );
    const found = await clientOf(parts, authority).json(v.array(issuedSchema), {
      path: `/certificates?${query}`,
    });
    return Promise.all(
      found.map(async ({ pem, revokedAt }) => {
        const [certificate, ...chain] = await readCertificates(pem);
        return {
          ...certificate,
          chain: chain.map((each) => each.pem).join(''),
          isRevoked: revokedAt !== undefined,
        };
      }),
    );
  }

  async function getCertificate(
    partial: PartialCertificate,
    localOnly = false,
  ): Promise<StoredCertificate[]> {
    const asked = localOnly
      ? []
      : (await store.authorities()).filter(
          (each) => each.url && matches({ ...each, caDN: each.userDN }, { caDN: partial.caDN }),
        );
    const all = [
      await store.certificates(),
      ...(await Promise.all(asked.map((each) => searchAt(each, partial)))),
    ].flat();
    return [
      ...new Map(
        all.filter((each) => matches(each, partial)).map((each) => [each.fingerprint, each]),
      ).values(),
    ];
  }

  /** From each issuer's installed address, or else from where the certificate says. None, if no issuer has an address. */
  async function fetchCrls(
    path: Parsed[],
    authorities: Authority[],
  ): Promise<Uint8Array[] | undefined> {
    const addresses = path
      .slice(1)
      .map(({ info }) => authorities.find(({ url, keyId }) => url && keyId === info.keyId)?.url);
    if (!addresses.some(Boolean)) return undefined;
    const urls = addresses.map((address, i) =>
      address ? `${address}/crl` : (path[i]?.crlUrl ?? ''),
    );
    const usable = urls.filter((url) => isTrustworthyOrigin(urlOf(url)?.origin ?? ''));
    return Promise.all(
      usable.map((url) =>
        new CaClient(url, parts.timeoutSeconds).bytes({ path: new URL(url).pathname }),
      ),
    );
  }

  async function check(
    file: Chained | Data,
    { trustedFor, crls, at }: CheckOptions = {},
  ): Promise<true> {
    const [certificate, ...bundled] = await chainIn(file);
    const authorities = await store.authorities();
    const anchors = authorities.filter(
      (each) => each[trustedFor ?? (certificate.origins.length > 0 ? 'sites' : 'people')],
    );
    const options = {
      anchors,
      intermediates: [...bundled, ...(await store.certificates()).filter(({ isCA }) => isCA)],
      at,
    };
    const lists = crls ?? (await fetchCrls(await validPath(certificate, options), authorities));
    try {
      await validateChain(certificate, { ...options, crls: lists });
    } catch (error) {
      if (hasCode(error, 'revoked')) await update(certificate, { isRevoked: true });
      throw error;
    }
    return true;
  }

  return {
    getCertificate,
    checkCertificate: check,
    async storeCertificate(file) {
      const [all, known] = [await chainIn(file), await store.certificates()];
      if (all.length > MAX_IMPORTED)
        throw new TinguinError(
          'too-large',
          `The file is over the limit of ${MAX_IMPORTED} certificates.`,
        );
      const above = ({ caDN, userDN }: Certificate, depth = 0): string => {
        const issuer = caDN !== userDN && depth < 8 && all.find((each) => each.userDN === caDN);
        return issuer ? issuer.pem + above(issuer, depth + 1) : '';
      };
      const stored = all.map(
        (each) =>
          known.find(({ fingerprint }) => fingerprint === each.fingerprint) ?? {
            ...each,
            chain: above(each),
          },
      );
      await store.save('certificate', ...stored);
      return stored;
    },
    removeCertificate: (certificate) => store.remove('certificate', certificate),
    getLocalCertificates: (partial = {}) => getCertificate(partial, true),
    retrieveCertificate: (partID, field, localOnly) =>
      getCertificate({ [field]: partID }, localOnly),
    sendChangeCertificateRequest: (certificate, change = {}) =>
      follow(certificate, {
        method: 'POST',
        path: `/certificates/${certificate.serialNo}/changes`,
        body: change,
      }),
    getChangedCertificate: (certificate) =>
      follow(certificate, { path: `/certificates/${certificate.serialNo}/changes/latest` }),
    async revokeCertificate(certificate, reason = 'unspecified') {
      const [client, holder] = await asHolder(
        parts,
        await issuerOf(certificate),
        certificate.keyId,
      );
      const call = {
        method: 'POST',
        path: `/certificates/${certificate.serialNo}/revocation`,
        body: { reason },
        holder,
      } as const;
      const { serialNos } = await client.json(v.object({ serialNos: v.array(v.string()) }), call);
      const gone = (await store.certificates()).filter(
        ({ caDN, serialNo }) => caDN === certificate.caDN && serialNos.includes(serialNo),
      );
      await store.save('certificate', ...gone.map((each) => ({ ...each, isRevoked: true })));
    },
  };
}
