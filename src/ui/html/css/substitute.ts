import type { Budget } from './budget.ts';

interface Sources {
  variable: (name: string) => string | undefined;
  element: Element;
}

const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[\w-]*\(|\)|[\w-]+|./gs;

/** Stands for a variable that has no value. No parser takes it, so its declaration is dropped. */
const MISSING = '!';

function quote(text: string): string {
  return `"${text.replace(/["\\\n\r\f]/g, (sign) => `\\${sign.charCodeAt(0).toString(16)} `)}"`;
}

function call(opening: string, inside: string, { variable, element }: Sources): string {
  const [, name = '', fallback] = /^\s*([^\s,]*)[^,]*(?:,(.*))?$/s.exec(inside) ?? [];
  if (/^var\($/i.test(opening)) return ` ${variable(name) ?? fallback ?? MISSING} `;
  if (!/^attr\($/i.test(opening)) return `${opening}${inside})`;
  const value = element.getAttribute(name);
  return value === null ? (fallback ?? '""') : quote(value);
}

/** Fills in `var()` and `attr()`. It gives undefined if a variable has no value. */
export function substitute(value: string, sources: Sources, budget: Budget): string | undefined {
  const open: [opening: string, before: string][] = [];
  let text = '';
  budget.spend(value.length);
  for (const [token] of value.matchAll(TOKEN)) {
    if (token.endsWith('(')) {
      open.push([token, text]);
      text = '';
    } else if (token === ')') {
      const [opening, before] = open.pop() ?? ['', ''];
      const filled = call(opening, text, sources);
      budget.spend(filled.length);
      text = before + filled;
    } else text += token;
  }
  return text.trim() === MISSING ? undefined : text;
}
