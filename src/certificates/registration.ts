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
  sendTemplateRequest(authority: Authority, kind?: TemplateKind): Promise<Template>;
  /** Asks the person, and resolves with the answers. */
  fillOutTemplate(template: Template): Promise<Record<string, string>>;
  /** It is stored before it is sent, so after `unreachable`, `getRegistration` resumes it. */
  sendFilledTemplate(
    authority: Authority,
    template: Template,
    fields: Record<string, string>,
    secKeyInfo: CryptoKeyInfo,
  ): Promise<Registration>;
  /** As the authority has it now. */
  getRegistration(registration: Registration): Promise<Registration>;
  checkRegistrationStatus(registration: Registration): Promise<Registration['state']>;
  getLocalRegistrations(): Promise<Registration[]>;
  removeRegistration(registration: Registration): Promise<void>;
  /** Checks and stores it. There is one for each scope and type, so a repeat gives the same. */
  issueCertificateRequest(registration: Registration, wish?: Wish): Promise<StoredCertificate>;
  /** Fetches and stores what was issued, for an answer that was lost. It gives the newest. */
  getNewCertificate(registration: Registration): Promise<StoredCertificate>;
}

/** An authority's word is not taken for it that a certificate is its own, or for the right key. */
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
