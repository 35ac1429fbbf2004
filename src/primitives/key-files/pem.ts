import { fromBase64, type Bytes } from '../../protocol/bytes.ts';
import { toBase64 } from '../../protocol/encodings.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { unquote } from '../../protocol/text/unquote.ts';

export interface PemBlock {
  label: string;
  /** The block's text, between its two marker lines. */
  body: string;
}

/** Every block in a text, however it is indented, quoted or broken into lines. */
export function findPemBlocks(text: string): PemBlock[] {
  const blocks: PemBlock[] = [];
  let open: { label: string; from: number } | undefined;
  for (const match of text.matchAll(/-{4,5} ?(BEGIN|END) ([A-Z0-9 ]{1,40}?) ?-{4,5}/g)) {
    const [marker, edge, label = ''] = match;
    if (edge === 'BEGIN' ? open : open?.label !== label) throw cutShort(open?.label ?? label);
    if (open) blocks.push({ label, body: text.slice(open.from, match.index) });
    open = open ? undefined : { label, from: match.index + marker.length };
  }
  if (open) throw cutShort(open.label);
  return blocks;
}

function cutShort(label: string): TinguinError {
  return new TinguinError(
    'damaged',
    `The ${label} block is cut short: its BEGIN or END line is missing.`,
  );
}

export function decodePemBlock({ label, body }: PemBlock): Bytes {
  // In JSON or an environment variable, a line break is written as \n.
  const der = fromBase64(unquote(body.replace(/\\[rn]/g, '')));
  if (der) return der;
  throw new TinguinError('damaged', `The ${label} block is damaged: it is not base64.`);
}

export function toPem(label: string, der: Uint8Array): string {
  const lines = toBase64(der).replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}
