// RFC 7292.
import { concat, type Bytes } from '../../protocol/bytes.ts';
import { hasCode, TinguinError } from '../../protocol/errors.ts';
import { newAllowance } from './allowance.ts';
import { childrenOf, octetsOf, oidOf, parseDer, type Node } from './asn1.ts';
import { fromPkcs8 } from './der.ts';
import { notOpenedBy } from './password-errors.ts';
import { decipherPart, macHolds, type Attempt } from './pkcs12-protection.ts';
import { withChains, type ChainedPem } from './with-chains.ts';

const DATA = '1.2.840.113549.1.7.1';
const ENCRYPTED_DATA = '1.2.840.113549.1.7.6';
const KEY_BAG = '1.2.840.113549.1.12.10.1.1';
const SHROUDED_KEY_BAG = '1.2.840.113549.1.12.10.1.2';
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3';
const BAG_OF_BAGS = '1.2.840.113549.1.12.10.1.6';
const X509 = '1.2.840.113549.1.9.22.1';

const MAX_KEYS = 100;
const MAX_CERTIFICATES = 500;

export interface KeyFile {
  keys: JsonWebKey[];
  certificates: ChainedPem[];
}

/** Many of the format's structures are a type and a value under an explicit tag. */
function typed(node: Node | undefined): [string, Node | undefined] {
  const [type, tagged] = childrenOf(node);
  return [oidOf(type), childrenOf(tagged)[0]];
}

/** An octet string under any tag. BER may give it in pieces. */
function piecesOf(node: Node | undefined): Bytes {
  if (!node) throw new TypeError('The content is missing.');
  if (node.idBlock.tagClass === 1) return octetsOf(node);
  return node.idBlock.isConstructed
    ? concat(childrenOf(node).map(octetsOf))
    : new Uint8Array((node.valueBlock as { valueHexView: Uint8Array }).valueHexView);
}

function notByPassword(): TinguinError {
  return new TinguinError(
    'unsupported',
    'This PKCS#12 file is protected with a public key. Export it again, with a password.',
  );
}

function checkCount(count: number, limit: number, what: string): void {
  if (count > limit)
    throw new TinguinError('too-large', `The file is over the limit of ${limit} ${what}.`);
}

async function decrypt([algorithm, content]: Node[], attempt: Attempt): Promise<Node[]> {
  const plain = await decipherPart(algorithm, piecesOf(content), attempt);
  try {
    if (plain) return childrenOf(parseDer(plain));
  } catch {
    // A wrong password gives valid padding now and then.
  }
  throw notOpenedBy(attempt.password);
}

async function bagsIn(part: Node, attempt: Attempt): Promise<Node[]> {
  const [type, content] = typed(part);
  if (type === DATA) return childrenOf(parseDer(piecesOf(content)));
  if (type !== ENCRYPTED_DATA) throw notByPassword();
  return decrypt(childrenOf(childrenOf(content)[1]).slice(1), attempt);
}

function unnested(bag: Node): [string, Node | undefined][] {
  const [type, value] = typed(bag);
  return type === BAG_OF_BAGS ? childrenOf(value).flatMap(unnested) : [[type, value]];
}

async function open([, safe, macData]: Node[], attempt: Attempt): Promise<KeyFile> {
  const [safeType, safeContent] = typed(safe);
  if (safeType !== DATA) throw notByPassword();
  const content = piecesOf(safeContent);
  if (macData && !(await macHolds(macData, content, attempt))) throw notOpenedBy(attempt.password);

  const parts = childrenOf(parseDer(content));
  checkCount(parts.length, MAX_KEYS + MAX_CERTIFICATES, 'parts');
  const [keys, certificates]: [JsonWebKey[], Bytes[]] = [[], []];
  for (const part of parts) {
    for (const [type, value] of (await bagsIn(part, attempt)).flatMap(unnested)) {
      if (type === KEY_BAG) keys.push(fromPkcs8(childrenOf(value)));
      if (type === SHROUDED_KEY_BAG)
        keys.push(fromPkcs8(await decrypt(childrenOf(value), attempt)));
      if (type === CERTIFICATE_BAG && typed(value)[0] === X509)
        certificates.push(piecesOf(typed(value)[1]));
      checkCount(keys.length, MAX_KEYS, 'keys');
      checkCount(certificates.length, MAX_CERTIFICATES, 'certificates');
    }
  }
  return { keys, certificates: withChains(certificates) };
}

/** The keys and X.509 certificates of a PKCS#12 file. No error quotes the input. */
export async function readPkcs12(der: Uint8Array, password: string | undefined): Promise<KeyFile> {
  const attempt = (text: string | null): Promise<KeyFile> =>
    open(childrenOf(parseDer(der)), {
      password: text,
      spend: newAllowance('Export it again, with fewer iterations.'),
    });
  try {
    return await attempt(password ?? '').catch((error: unknown) => {
      if (hasCode(error, 'password-required')) return attempt(null);
      throw error;
    });
  } catch (error) {
    if (error instanceof TinguinError) throw error;
    // The cause could quote the key.
    throw new TinguinError('damaged', 'This PKCS#12 file is damaged or cut short.');
  }
}
