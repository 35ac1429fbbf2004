import * as v from 'valibot';
import { certificateManOver } from '../certificates/certificateman.ts';
import { readCertificates } from '../certificates/x509/certificate.ts';
import { CryptoMan } from '../crypto/cryptoman.ts';
import { traitsOf } from '../primitives/algorithms.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';
import { MAX_HANDSHAKE_BYTES } from '../protocol/limits.ts';
import type { CryptoKeyInfo } from '../vault/keys/key-info.ts';
import { checkCertified } from './certified-partner.ts';
import type { ComPoint } from './com-point.ts';
import { shakeHands } from './handshake.ts';
import {
  commonValues,
  int2Str,
  KEY_EXCHANGES,
  OPTIONAL,
  proposeFor,
  serviceNamed,
  SERVICES,
  str2Int,
  supportedFor,
  type KeyExchange,
  type Preferences,
  type Service,
} from './negotiation.ts';
import type { Credential, Partner } from './parties.ts';
import type { Role } from './session-keys.ts';
import type { StatementTransaction } from './transaction.ts';
import { fromWire, jsonPart, readJson, toWire } from './wire.ts';

interface SessionOptions {
  /** Who is wanted: by a key's fingerprint, by a certificate's name or origin, or by your own check, which throws or gives false to refuse. */
  partner: { keyId: string } | { certifiedAs: string } | ((partner: Partner) => unknown);
  /** The services to agree on, by name or as eight booleans. The default is all. */
  neededAlgs?: readonly Service[] | readonly boolean[];
  /**
   * A reference that is signed with the handshake. If the responder sets one, the initiator's must
   * match.
   */
  extRef?: string;
}

type Value = string | number;

export interface StatementMan {
  /**
   * The vault must be unlocked. Sessions are signed with `keys`, or else with the vault's certified keys.
   *
   * ```ts
   * await StatementMan.init({ name: 'Buyer', keys: [secKeyInfo], preferences: { 'key-exchange': ['SIMPLE'] } });
   * ```
   */
  init(options?: {
    name?: string;
    keys?: readonly CryptoKeyInfo[];
    preferences?: Preferences;
  }): Promise<void>;
  /** Whether `init` has finished and the vault is unlocked. */
  isInitialised(): boolean;
  /**
   * Lists the algorithms that this browser supports for a service, given by name or by its number
   * from 0 to 7.
   */
  supportedAlgorithms(service: Service | number): Promise<string[]>;
  /**
   * Like `supportedAlgorithms`, but filtered and ordered by the available keys and the preferences.
   */
  proposeAlgorithms(service: Service | number): Promise<string[]>;
  /** Lists the names of the key exchange methods. */
  whichKeyExchanges(): KeyExchange[];
  /** Describes a key exchange method, given by name or by number. */
  getDescr(method: KeyExchange | number): string;
  /**
   * Returns the name of the algorithm or key exchange with this number, or null if there is none.
   */
  int2Str: typeof int2Str;
  /** Returns the number of the algorithm or key exchange with this name, or 0 if there is none. */
  str2Int: typeof str2Int;
  /**
   * Proposes values to a partner who calls `choose`, and resolves with those that both sides have,
   * in this side's order. The exchange is neither encrypted nor authenticated.
   */
  requestChoice<T extends Value>(
    values: readonly T[],
    comPoint: ComPoint,
    extRef?: string,
  ): Promise<T[]>;
  /**
   * Answers the partner's `requestChoice`. It resolves with the values that both sides have, and
   * with the partner's `extRef`.
   */
  choose<T extends Value>(
    values: readonly T[],
    comPoint: ComPoint,
  ): Promise<{ values: T[]; extRef: string }>;
  /**
   * Starts a handshake with a partner, and resolves with the session once the partner has proved to
   * be the one that `options.partner` names.
   *
   * ```ts
   * const session = await StatementMan.openInitiatorStatementSession(comPoint, {
   *   partner: { certifiedAs: 'https://shop.example' },
   * });
   * ```
   */
  openInitiatorStatementSession(
    comPoint: ComPoint,
    options: SessionOptions,
  ): Promise<StatementTransaction>;
  /** Answers a partner's `openInitiatorStatementSession`, and resolves with the session. */
  openResponderStatementSession(
    comPoint: ComPoint,
    options: SessionOptions,
  ): Promise<StatementTransaction>;
}

const choiceSchema = v.object({
  values: v.array(v.union([v.string(), v.number()])),
  extRef: v.optional(v.string(), ''),
});

async function receiveChoice(
  comPoint: ComPoint,
  type: string,
): Promise<v.InferOutput<typeof choiceSchema>> {
  return readJson(
    choiceSchema,
    fromWire(await comPoint.receive({ maxBytes: MAX_HANDSHAKE_BYTES }), type)[1],
  );
}

function neededIn(neededAlgs: SessionOptions['neededAlgs'] = OPTIONAL): Service[] {
  return neededAlgs.flatMap((each, number) =>
    each === false ? [] : serviceNamed(each === true ? number : each),
  );
}

/** A StatementMan over a CryptoMan's keys and certificates. */
export function createStatementMan({ cryptoMan }: { cryptoMan: CryptoMan }): StatementMan {
  const certificateMan = certificateManOver(cryptoMan.vault);
  let settings: Parameters<StatementMan['init']>[0];

  /** Certified keys come first. */
  async function credentials(): Promise<Credential[]> {
    if (!settings) throw new TinguinError('invalid-state', 'Call StatementMan.init first.');
    const usable = (await certificateMan.getLocalCertificates()).filter(
      ({ isRevoked, notAfter }) => !isRevoked && Date.parse(notAfter) > Date.now(),
    );
    const certificateOf = (key: CryptoKeyInfo): (typeof usable)[number] | undefined =>
      usable.find(({ keyId }) => keyId === key.fingerprint);
    const keys =
      settings.keys ??
      [...(await certificateMan.store.secretKeys()).values()].filter(certificateOf);
    const byAlgorithm = new Map<string, Credential>();
    for (const key of keys.toSorted(
      (a, b) => Number(!certificateOf(a)) - Number(!certificateOf(b)),
    )) {
      if (traitsOf(key.algorithm).service !== 'signature' || byAlgorithm.has(key.algorithm))
        continue;
      const certificate = certificateOf(key);
      byAlgorithm.set(key.algorithm, {
        algorithm: key.algorithm as Credential['algorithm'],
        publicKey: key.publicKey ?? {},
        chain: certificate
          ? (await readCertificates(certificate.pem + certificate.chain)).map(({ pem }) => pem)
          : [],
        sign: (message) => cryptoMan.generateSignature(message, key),
      });
    }
    return [...byAlgorithm.values()];
  }

  async function checkPartner(wanted: SessionOptions['partner'], partner: Partner): Promise<void> {
    if ('certifiedAs' in wanted) await checkCertified(certificateMan, partner, wanted.certifiedAs);
    else if (
      typeof wanted === 'function'
        ? (await wanted(partner)) === false
        : wanted.keyId !== partner.keyId
    ) {
      throw new TinguinError(
        'key-mismatch',
        'The partner has another key than the one that was expected.',
      );
    }
  }

  async function open(
    role: Role,
    comPoint: ComPoint,
    options: SessionOptions,
  ): Promise<StatementTransaction> {
    const { partner, neededAlgs, extRef } = { ...options };
    checkArgument(
      typeof partner === 'function' ||
        v.is(
          v.union([v.object({ keyId: v.string() }), v.object({ certifiedAs: v.string() })]),
          partner,
        ),
      'Pass partner: { keyId }, { certifiedAs } or a function.',
    );
    const needed = neededIn(neededAlgs);
    cryptoMan.vault.authorize('generateSignature', 'verifySignature', 'pkEncipher', 'pkDecipher');
    if (needed.includes('cipher')) cryptoMan.vault.authorize('encipher', 'decipher');
    if (needed.includes('mac')) cryptoMan.vault.authorize('generateMAC', 'verifyMAC');
    const { name = '', preferences = {} } = settings ?? {};
    return shakeHands(role, comPoint, {
      name,
      credentials: await credentials(),
      preferences,
      needed,
      extRef,
      checkPartner: (found) => checkPartner(partner, found),
    });
  }

  return {
    async init(options = {}) {
      checkArgument(
        Object.keys(options.preferences ?? {}).every((name) =>
          SERVICES.some((service) => service === name),
        ),
        `Preferences are for: ${SERVICES.join(', ')}.`,
      );
      checkArgument(
        options.keys?.every(
          ({ type, algorithm }) => type === 'secret' && traitsOf(algorithm).service === 'signature',
        ) ?? true,
        'Pass secret keys for signing.',
      );
      await certificateMan.init();
      settings = options;
    },
    isInitialised: () => settings !== undefined && cryptoMan.isInitialised(),
    supportedAlgorithms: async (service) => supportedFor(serviceNamed(service)),
    async proposeAlgorithms(service) {
      const held = (await credentials()).map(({ algorithm }) => algorithm);
      return proposeFor(serviceNamed(service), held, settings?.preferences ?? {});
    },
    whichKeyExchanges: () => Object.keys(KEY_EXCHANGES) as KeyExchange[],
    getDescr(method) {
      const found = Object.entries(KEY_EXCHANGES).find(
        ([name, { number }]) => method === name || method === number,
      );
      if (found) return found[1].description;
      throw new TinguinError('unsupported', 'A key exchange is SIMPLE or MUTUAL.');
    },
    int2Str,
    str2Int,
    async requestChoice(values, comPoint, extRef = '') {
      await comPoint.send(toWire('propose', jsonPart({ values, extRef })));
      return commonValues(
        values,
        (await receiveChoice(comPoint, 'choose')).values as unknown as typeof values,
      );
    },
    async choose(own, comPoint) {
      const proposed = await receiveChoice(comPoint, 'propose');
      const values = commonValues(proposed.values as unknown as typeof own, own);
      await comPoint.send(toWire('choose', jsonPart({ values })));
      return { values, extRef: proposed.extRef };
    },
    openInitiatorStatementSession: (comPoint, options) => open('initiator', comPoint, options),
    openResponderStatementSession: (comPoint, options) => open('responder', comPoint, options),
  };
}

/** The default instance, over the default CryptoMan. */
export const StatementMan: StatementMan = /* @__PURE__ */ createStatementMan({
  cryptoMan: CryptoMan,
});
