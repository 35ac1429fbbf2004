export const MARKER_CLASS = 'tg-marker';

const ROMAN = Object.entries({
  ...{ m: 1000, cm: 900, d: 500, cd: 400, c: 100, xc: 90 },
  ...{ l: 50, xl: 40, x: 10, ix: 9, v: 5, iv: 4, i: 1 },
});

function roman(n: number): string {
  const [numeral, value] = ROMAN.find(([, value]) => value <= n) ?? [];
  return value === undefined ? '' : `${numeral ?? ''}${roman(n - value)}`;
}

function letters(n: number): string {
  return n === 0
    ? ''
    : letters(Math.floor((n - 1) / 26)) + String.fromCharCode(97 + ((n - 1) % 26));
}

/** By the `type` attribute: `1`, `a`, `A`, `i` or `I`. */
function numberAs(type: string, n: number): string {
  if (n < 1 || n > 3999 || !/^[ai]$/i.test(type)) return String(n);
  const lower = /a/i.test(type) ? letters(n) : roman(n);
  return type === type.toLowerCase() ? lower : lower.toUpperCase();
}

function integerAttribute(element: Element, name: string): number | undefined {
  const value = Number.parseInt(element.getAttribute(name) ?? '', 10);
  return Math.abs(value) < 2 ** 31 ? value : undefined;
}

/** Writes each item's number or bullet into it. "Clause 3" then means the same in a receipt. */
export function presentList(list: Element): void {
  const items = [...list.querySelectorAll('li')].filter((item) => item.closest('ol, ul') === list);
  const step = list.hasAttribute('reversed') ? -1 : 1;
  let next = integerAttribute(list, 'start') ?? (step === 1 ? 1 : items.length);
  for (const item of items) {
    const n = integerAttribute(item, 'value') ?? next;
    next = n + step;
    const type = item.getAttribute('type') ?? list.getAttribute('type') ?? '1';
    const marker = list.ownerDocument.createElement('span');
    marker.className = MARKER_CLASS;
    marker.textContent = list.localName === 'ol' ? `${numberAs(type, n)}. ` : '• ';
    const body = list.ownerDocument.createElement('div');
    while (item.firstChild) body.append(item.firstChild);
    item.append(marker, body);
  }
}
