import { hasRightToLeftText } from '../../protocol/text/visible-text.ts';

/** Marks an element whose `dir="auto"` is switched off until `releaseAutoDirections`. */
export const AUTO = 'data-tg-auto';

const RAW_TEXT = String.raw`<!--[^]*?(?:-->|$)|<(style|xmp|title|textarea|script)\b[^]*?(?:<\/\1|$)|<plaintext[^]*`;
const TAG = new RegExp(
  String.raw`${RAW_TEXT}|<([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)`,
  'gi',
);
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

function isAuto(name: string, attributes: string): boolean {
  const found = [...attributes.matchAll(ATTRIBUTE)].find(
    ([, each]) => each?.toLowerCase() === 'dir',
  );
  const direction = found?.slice(2).join('').toLowerCase() ?? '';
  return direction === 'auto' || (name.toLowerCase() === 'bdi' && !/^(ltr|rtl)$/.test(direction));
}

/**
 * Switches off automatic text direction in the HTML source, for speed only. Under `dir="auto"` or
 * `<bdi>`, Chromium rereads all the text for each node that it parses. `dir=ltr` is inserted first,
 * because the first of two equal attribute names wins.
 */
export function holdAutoDirections(html: string): string {
  if (!/<bdi|dir\s*=\s*["']?auto/i.test(html)) return html;
  return html.replace(TAG, (tag, _, name: string | undefined, attributes: string) =>
    name && isAuto(name, attributes) ? `<${name} dir=ltr ${AUTO} ${attributes}` : tag,
  );
}

export function releaseAutoDirections(root: Element): void {
  for (const element of [...root.querySelectorAll(`[${AUTO}]`), root]) {
    if (element.hasAttribute(AUTO)) element.setAttribute('dir', 'auto');
    element.removeAttribute(AUTO);
  }
}

/**
 * Removes `dir="rtl"` from elements with no right-to-left text, where it could only reorder words
 * or digits.
 */
export function dropIdleDirections(root: Element): void {
  for (const element of [root, ...root.querySelectorAll('[dir]')]) {
    const isRightToLeft = element.getAttribute('dir')?.toLowerCase() === 'rtl';
    if (isRightToLeft && !hasRightToLeftText(element.textContent)) element.removeAttribute('dir');
  }
}
