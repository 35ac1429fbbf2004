import { fromBase64 } from '../../protocol/bytes.ts';
import { decodePemBlock, type PemBlock } from './pem.ts';

export interface SshKey {
  bytes: Uint8Array;
  isSecret: boolean;
}

/** As in a `.pub` file, or after the options or host names of `authorized_keys` and `known_hosts`. */
const PUBLIC_KEY = /(?:^|\s)(?:ssh|ecdsa|sk)-[\w@.-]{1,60}[ \t]+(AAAA\S*)/;
const SWITCHED_OFF = /^\s*(#|@revoked)/;

/** RFC 4716, section 3.3: a header has a colon, and a backslash continues it on the next line. */
function withoutHeaders({ label, body }: PemBlock): PemBlock {
  const lines = body.replace(/\\\r?\n/g, '').split(/[\r\n]/);
  return { label, body: lines.filter((line) => !line.includes(':')).join('\n') };
}

/** The SSH keys in a text and its PEM blocks, still in their binary form. */
export function findSshKeys(text: string, blocks: PemBlock[]): SshKey[] {
  const inBlocks = blocks.flatMap((block): SshKey[] => {
    if (block.label === 'OPENSSH PRIVATE KEY')
      return [{ bytes: decodePemBlock(block), isSecret: true }];
    if (block.label !== 'SSH2 PUBLIC KEY') return [];
    return [{ bytes: decodePemBlock(withoutHeaders(block)), isSecret: false }];
  });
  const inLines = text.split(/[\r\n]/).flatMap((line): SshKey[] => {
    const base64 = SWITCHED_OFF.test(line) ? undefined : PUBLIC_KEY.exec(line)?.[1];
    return base64 ? [{ bytes: fromBase64(base64) ?? new Uint8Array(), isSecret: false }] : [];
  });
  return [...inBlocks, ...inLines];
}
