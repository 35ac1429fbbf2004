import * as v from 'valibot';
import {
  algorithmsFor,
  int2Str as algorithmName,
  str2Int as algorithmNumber,
  type Algorithm,
  type AlgorithmFor,
} from '../primitives/algorithms.ts';
import { webCryptoModule } from '../primitives/module/web-crypto.ts';
import { checkArgument, TinguinError } from '../protocol/errors.ts';

/** In the order of the specification's numbers for them. */
export const SERVICES = [
  'cipher',
  'mac',
  'sign',
  'verify',
  'pk-encipher',
  'pk-decipher',
  'hash',
  'key-exchange',
] as const;
export type Service = (typeof SERVICES)[number];

/** The best first. */
export const KEY_EXCHANGES = {
  MUTUAL: {
    number: 2,
    description:
      'The initiator commits to a secret, the responder sends its own, and the initiator reveals. Neither picks the key.',
  },
  SIMPLE: {
    number: 1,
    description: 'The initiator picks the secret, signs it and encrypts it to the responder.',
  },
};
export type KeyExchange = keyof typeof KEY_EXCHANGES;

/** What one side can do for each service, the best first. */
export type Offer = Record<Service, string[]>;

/** What was agreed, as one side sees it. The first two are there only if a side needed them. */
export interface Agreed {
  cipher?: 'AES-GCM';
  mac?: AlgorithmFor<'mac'>;
  sign: AlgorithmFor<'signature'>;
  verify: AlgorithmFor<'signature'>;
  'pk-encipher': AlgorithmFor<'pk-cipher'>;
  'pk-decipher': AlgorithmFor<'pk-cipher'>;
  hash: AlgorithmFor<'hash'>;
  'key-exchange': KeyExchange;
}

const names = v.pipe(v.array(v.pipe(v.string(), v.maxLength(64))), v.maxLength(32));
export const offerSchema = v.object(v.entriesFromList(SERVICES, names));

/** What one side signs, the other verifies; and so for public-key encryption. */
const OPPOSITES: Partial<Record<Service, Service>> = {
  sign: 'verify',
  verify: 'sign',
  'pk-encipher': 'pk-decipher',
  'pk-decipher': 'pk-encipher',
};

/** The handshake needs every other service. */
export const OPTIONAL: readonly Service[] = ['cipher', 'mac'];

export function serviceNamed(wanted: Service | number): Service {
  const service = SERVICES.find((name, number) => wanted === name || wanted === number);
  checkArgument(service !== undefined, `A service is 0 to 7, or one of ${SERVICES.join(', ')}.`);
  return service;
}

/** AES-CBC and the legacy ciphers authenticate nothing, so they are never negotiated. */
export async function supportedFor(service: Service): Promise<string[]> {
  if (service === 'key-exchange') return Object.keys(KEY_EXCHANGES);
  if (service === 'cipher') return ['AES-GCM'];
  const all: Algorithm[] = algorithmsFor(
    service === 'mac' || service === 'hash'
      ? service
      : service.startsWith('pk')
        ? 'pk-cipher'
        : 'signature',
  );
  const supported = await Promise.all(all.map((algorithm) => webCryptoModule.supports(algorithm)));
  return all.filter((_, i) => supported[i]);
}

/** For a service, the algorithms to use, in order. One that is not named keeps its default. */
export type Preferences = Partial<Record<Service, readonly string[]>>;

/** @param held The algorithms of the keys that can sign. */
export async function proposeFor(
  service: Service,
  held: readonly string[],
  preferences: Preferences,
): Promise<string[]> {
  const usable = (await supportedFor(service)).filter(
    (name) => service !== 'sign' || held.includes(name),
  );
  // Each session makes a key to decipher with, and to make one for RSA takes too long for a default.
  const usual =
    { sign: held, 'pk-decipher': usable.filter((name) => name !== 'RSA-OAEP') }[
      service as string
    ] ?? usable;
  return [...new Set(preferences[service] ?? usual)].filter((name) => usable.includes(name));
}

export const commonValues = <T>(initiators: readonly T[], responders: readonly T[]): T[] =>
  [...new Set(initiators)].filter((value) => responders.includes(value));

function noCommonAlgorithm(service: Service): TinguinError {
  return new TinguinError(
    'no-common-algorithm',
    `The two sides have no algorithm in common for the service ${service}.`,
    { cause: service },
  );
}

/** Both sides work it out from the two offers, in the initiator's order, so neither can steer it. */
export function agree(
  initiator: Offer,
  responder: Offer,
  needed: readonly Service[],
  role: 'initiator' | 'responder',
): Agreed {
  const agreed: Partial<Record<Service, string>> = {};
  for (const service of SERVICES.filter(
    (each) => needed.includes(each) || !OPTIONAL.includes(each),
  )) {
    const opposite = OPPOSITES[service] ?? service;
    const own = role === 'initiator' ? service : opposite;
    const [best] = commonValues(initiator[service], responder[opposite]);
    if (best === undefined) throw noCommonAlgorithm(own);
    agreed[own] = best;
  }
  return agreed as Agreed;
}

export function int2Str(number: number): string | null {
  return (
    Object.entries(KEY_EXCHANGES).find(([, each]) => each.number === number)?.[0] ??
    algorithmName(number)
  );
}

export function str2Int(name: string): number {
  return Object.hasOwn(KEY_EXCHANGES, name)
    ? KEY_EXCHANGES[name as KeyExchange].number
    : algorithmNumber(name);
}
