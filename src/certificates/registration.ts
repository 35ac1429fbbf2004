import * as v from 'valibot';
import { traitsOf } from '../primitives/algorithms.ts';
import { hasCode, TinguinError } from '../protocol/errors.ts';
import type { CryptoKeyInfo } from '../vault/keys/key-info.ts';
import {
  issuedSchema,
  registrationSchema,
  templateSchema,
  type Issued,
  type Template,
  type TemplateKind,
  type Wish,
} from './ca-messages.ts';
import type { Authority, Registration, StoredCertificate } from './certificate-store.ts';
import { asHolder, clientOf, type Parts } from './parts.ts';
import { validateChain } from './validate-chain.ts';
import { readCertificates } from './x509/certificate.ts';
import { makeRequest } from './x509/request.ts';

/** CertificateMan's calls from a blank form to a certificate. */
export interface RegistrationServices {
  /** Fetches an authority's blank registration form. The default kind is `person`. */
  sendTemplateRequest(authority: Authority, kind?: TemplateKind): Promise<Template>;
  /** Asks the person, and resolves with the answers. */
  fillOutTemplate(template: Template): Promise<Record<string, string>>;
  /**
   * Sends the completed form, to register a key with the authority. The registration is stored
   * first, so if this rejects with `unreachable`, `getRegistration` can send it again.
   */
  sendFilledTemplate(
    authority: Authority,
    template: Template,
    fields: Record<string, string>,
    secKeyInfo: CryptoKeyInfo,
  ): Promise<Registration>;
  /** Fetches and stores a registration's current state. One that is still unsent is sent first. */
  getRegistration(registration: Registration): Promise<Registration>;
  /** Like `getRegistration`, but resolves with the state alone, such as `pending` or `approved`. */
  checkRegistrationStatus(registration: Registration): Promise<Registration['state']>;
  /** Lists the registrations in the vault, without contacting any authority. */
  getLocalRegistrations(): Promise<Registration[]>;
  /** Deletes a registration from the vault. The authority is not told. */
  removeRegistration(registration: Registration): Promise<void>;
  /**
   * Asks the authority for a certificate, checks it and stores it. A repeated request for the same
   * scope and type gives the same certificate.
   */
  issueCertificateRequest(registration: Registration, wish?: Wish): Promise<StoredCertificate>;
  /**
   * Fetches and stores the certificates that were issued for a registration, and resolves with the
   * newest. Use it if the answer to `issueCertificateRequest` was lost.
   */
  getNewCertificate(registration: Registration): Promise<StoredCertificate>;
}

/** Stores an issued certificate, after checking that this authority signed it for the right key. */
export async function keepIssued(
  { store }: Parts,
  authority: Authority | undefined,
  keyId: string,
  { pem, revokedAt }: Issued,
): Promise<StoredCertificate> {
  const [certificate, ...chain] = await readCertificates(pem);
  await validateChain(certificate, { anchors: authority ?? [], at: certificate.notAfter });
  if (certificate.keyId !== keyId)
    throw new TinguinError('key-mismatch', 'The authority certified another key.');
  const stored = {
    ...certificate,
    chain: chain.map((each) => each.pem).join(''),
    isRevoked: revokedAt !== undefined,
  };
  await store.save('certificate', stored);
  return stored;
}

export function registrationServices(parts: Parts): RegistrationServices {
  const { store } = parts;
  const authorityOf = async ({ caFingerprint }: Registration): Promise<Authority | undefined> =>
    (await store.authorities()).find(({ fingerprint }) => fingerprint === caFingerprint);

  async function getRegistration(own: Registration): Promise<Registration> {
    const [client, holder] = await asHolder(parts, await authorityOf(own), own.keyId);
    const path = `/registrations/${own.serialNo}`;
    const body = own.state === 'unsent' && {
      fields: own.fields,
      request: await makeRequest(holder.signer, { name: own.fields.name }),
    };
    const { state, status, note, fields } = await client.json(
      registrationSchema,
      body ? { method: 'PUT', path, body } : { path, holder },
    );
    const next = { ...own, state, status, note, fields };
    await store.save('registration', next);
    return next;
  }

  async function fetchAndKeep(own: Registration, wish?: Wish): Promise<StoredCertificate> {
    const authority = await authorityOf(own);
    const [client, holder] = await asHolder(parts, authority, own.keyId);
    const call = { path: `/registrations/${own.serialNo}/certificates`, holder };
    const all = wish
      ? [await client.json(issuedSchema, { ...call, method: 'POST', body: wish })]
      : await client.json(v.array(issuedSchema), call);
    let newest;
    for (const issued of all) newest = await keepIssued(parts, authority, own.keyId, issued);
    if (!newest)
      throw new TinguinError('not-found', 'No certificate was issued for this registration yet.');
    await store.save('registration', { ...own, state: 'approved', isUsed: true });
    return newest;
  }

  return {
    getRegistration,
    sendTemplateRequest: async (authority, kind = 'person') =>
      clientOf(parts, authority).json(templateSchema, {
        method: 'POST',
        path: '/templates',
        body: { kind },
      }),
    async fillOutTemplate(template) {
      if (parts.prompts) return parts.prompts.fillOutTemplate(template);
      throw new TinguinError('invalid-state', 'To ask the person, give init prompts.');
    },
    async sendFilledTemplate(
      { fingerprint: caFingerprint },
      { serialNo, kind },
      fields,
      { fingerprint: keyId },
    ) {
      const own: Registration = {
        caFingerprint,
        serialNo,
        kind,
        fields,
        keyId,
        state: 'unsent',
        createdAt: new Date().toISOString(),
      };
      await store.save('registration', own);
      return getRegistration(own).catch(async (error: unknown) => {
        if (!hasCode(error, 'unreachable', 'busy')) await store.remove('registration', own);
        throw error;
      });
    },
    checkRegistrationStatus: async (own) => (await getRegistration(own)).state,
    getLocalRegistrations: () => store.registrations(),
    removeRegistration: (own) => store.remove('registration', own),
    async issueCertificateRequest(own, wish) {
      const key = (await store.secretKeys()).get(own.keyId);
      const scope =
        key && traitsOf(key.algorithm).service === 'pk-cipher' ? 'encryption' : 'signature';
      return fetchAndKeep(own, { scope, ...wish });
    },
    getNewCertificate: (own) => fetchAndKeep(own),
  };
}
