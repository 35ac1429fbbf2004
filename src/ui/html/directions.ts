import { hasRightToLeftText } from '../../protocol/text/visible-text.ts';

/** Marks an element whose direction follows its text, while that is held back. */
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
 * Under `dir="auto"` or `<bdi>`, Chromium reads all the text again for each node that is added, even
 * as it parses. So this works on the source, where the first of two attributes wins. It protects time
 * alone.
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

/** With no right-to-left letter to serve, `dir="rtl"` could only swap words or digits. */
export function dropIdleDirections(root: Element): void {
  for (const element of [root, ...root.querySelectorAll('[dir]')]) {
    const isRightToLeft = element.getAttribute('dir')?.toLowerCase() === 'rtl';
    if (isRightToLeft && !hasRightToLeftText(element.textContent)) element.removeAttribute('dir');
  }
}
