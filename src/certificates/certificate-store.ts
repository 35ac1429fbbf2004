import * as v from 'valibot';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import { TinguinError } from '../protocol/errors.ts';
import type { CryptoKeyInfo } from '../vault/keys/key-info.ts';
import { KeyStore } from '../vault/keys/key-store.ts';
import { listNamedRecords, listRecords, type Listing } from '../vault/records/list-records.ts';
import type { Vault } from '../vault/vault.ts';
import { registrationSchema } from './ca-messages.ts';
import { readCertificates, type Certificate } from './x509/certificate.ts';
import { signerFor, type Signer } from './x509/signatures.ts';

const authoritySchema = v.object({
  pem: v.string(),
  url: v.optional(v.string()),
  people: v.boolean(),
  sites: v.boolean(),
});

const certificateSchema = v.object({
  pem: v.string(),
  /** The authorities above it, as one PEM text. */
  chain: v.string(),
  /** As far as this vault has heard. */
  isRevoked: v.optional(v.boolean()),
  /** The id of a change that is on hold. */
  change: v.optional(v.string()),
});

const ownRegistrationSchema = v.object({
  ...registrationSchema.entries,
  state: v.picklist(['unsent', ...registrationSchema.entries.state.options]),
  caFingerprint: v.string(),
  isUsed: v.optional(v.boolean()),
});

const preferencesSchema = v.object({ removeExpired: v.boolean() });
const PREFERENCES = 'preferences/certificates';

/** An authority that is trusted to name `people`, `sites` or both. */
export type Authority = Certificate & v.InferOutput<typeof authoritySchema>;
export type StoredCertificate = Certificate & v.InferOutput<typeof certificateSchema>;
/**
 * A key's registration with an authority. `state` is `unsent` until the authority has acknowledged
 * it. `status` is the strongest status that its certificates may have, `note` is a message from the
 * authority's operator, and `isUsed` says whether a certificate was fetched for it.
 */
export type Registration = v.InferOutput<typeof ownRegistrationSchema>;
export type Preferences = v.InferOutput<typeof preferencesSchema>;

const NAMES = {
  authority: ({ fingerprint }: Certificate) => `authority/${fingerprint.replaceAll(':', '')}`,
  certificate: ({ fingerprint }: Certificate) => `certificate/${fingerprint.replaceAll(':', '')}`,
  registration: ({ caFingerprint, serialNo }: Registration) =>
    `registration/${caFingerprint.replaceAll(':', '')}/${serialNo}`,
};
type Kinds = { authority: Authority; certificate: StoredCertificate; registration: Registration };
const SCHEMAS = {
  authority: authoritySchema,
  certificate: certificateSchema,
  registration: ownRegistrationSchema,
};

/** CertificateMan's records in the vault. */
export class CertificateStore {
  readonly keys: KeyStore;

  constructor(readonly vault: Vault) {
    this.keys = new KeyStore(vault, webCryptoModule);
  }

  async authorities(): Promise<Authority[]> {
    return (await this.#withInfo('authority/', authoritySchema)).items;
  }

  async certificates(): Promise<StoredCertificate[]> {
    return (await this.#withInfo('certificate/', certificateSchema)).items;
  }

  async registrations(): Promise<Registration[]> {
    return (await listRecords(this.vault, 'registration/', ownRegistrationSchema)).items;
  }

  /** The names of the records that the lists above leave out. */
  async damaged(): Promise<string[]> {
    const lists = [
      this.#withInfo('authority/', authoritySchema),
      this.#withInfo('certificate/', certificateSchema),
      listRecords(this.vault, 'registration/', ownRegistrationSchema),
    ];
    return (await Promise.all(lists)).flatMap(({ damaged }) => damaged);
  }

  async save<Kind extends keyof Kinds>(kind: Kind, ...values: Kinds[Kind][]): Promise<void> {
    const replaced = kind === 'authority' ? await this.#otherNames(kind, values) : [];
    await this.vault.withRecords(async (records) => {
      for (const name of replaced) records.delete(name);
      for (const value of values)
        await records.set(NAMES[kind](value as never), v.parse(SCHEMAS[kind], value));
    });
    await this.vault.changed();
  }

  async remove<Kind extends keyof Kinds>(
    kind: Kind,
    value: Parameters<(typeof NAMES)[Kind]>[0],
  ): Promise<void> {
    const others = await this.#otherNames(kind, [value]);
    await this.vault.withRecords((records) => {
      for (const name of [NAMES[kind](value as never), ...others]) records.delete(name);
      return Promise.resolve();
    });
    await this.vault.changed();
  }

  async preferences(changes?: Partial<Preferences>): Promise<Preferences> {
    return this.vault.withRecords(async (records) => {
      const stored = await records.get(PREFERENCES, preferencesSchema).catch(() => undefined);
      const preferences = v.parse(preferencesSchema, {
        removeExpired: false,
        ...stored,
        ...changes,
      });
      if (changes) await records.set(PREFERENCES, preferences);
      return preferences;
    });
  }

  /** The vault's secret keys, by key id. */
  async secretKeys(): Promise<Map<string, CryptoKeyInfo>> {
    const { items } = await this.keys.list();
    return new Map(
      items.filter(({ type }) => type === 'secret').map((key) => [key.fingerprint, key]),
    );
  }

  async signer(keyId: string): Promise<Signer> {
    this.vault.authorize('generateSignature');
    const key = (await this.secretKeys()).get(keyId);
    if (!key)
      throw new TinguinError(
        'no-key',
        'Only the holder of the key can do this, and the key is not in this vault.',
      );
    return signerFor((await this.keys.read(key)).jwk);
  }

  /**
   * Finds other records of the same certificates. Their names differ if the hash in the name also
   * covered trailing bytes.
   */
  async #otherNames(kind: keyof Kinds, values: object[]): Promise<string[]> {
    if (kind === 'registration') return [];
    const usual = values.map((value) => NAMES[kind](value as Certificate));
    const { items } = await listNamedRecords(this.vault, `${kind}/`, v.object({ pem: v.string() }));
    const names = [];
    for (const [name, { pem }] of items.filter(([each]) => !usual.includes(each))) {
      const stored = await readCertificates(pem).catch(() => undefined);
      if (stored && usual.includes(NAMES[kind](stored[0]))) names.push(name);
    }
    return names;
  }

  async #withInfo<T extends { pem: string }>(
    prefix: string,
    schema: v.GenericSchema<unknown, T>,
  ): Promise<Listing<T & Certificate>> {
    const { items, damaged } = await listNamedRecords(this.vault, prefix, schema);
    const listing: Listing<T & Certificate> = { items: [], damaged };
    for (const [name, item] of items) {
      // CryptoMan stores a PKCS#12 file's certificates unread, so one may be no certificate at all.
      const read = await readCertificates(item.pem).catch(() => undefined);
      if (read) listing.items.push({ ...item, ...read[0] });
      else damaged.push(name);
    }
    return listing;
  }
}
