import createDOMPurify, { type Config, type DOMPurify } from 'dompurify';
import { TinguinError } from '../../protocol/errors.ts';
import { formatBytes, MAX_HTML_BYTES } from '../../protocol/limits.ts';
import { invalidField } from '../../protocol/schema.ts';
import { ATTRIBUTES, RENAMED, SHOWN, UNSHOWABLE } from './elements.ts';
import { checkDepth, checkUnclosedTags } from './nesting.ts';
import { present, rename } from './present.ts';

interface CleanHtml {
  /** Holds only `SHOWN` elements, and loads nothing. */
  root: HTMLElement;
  /** The `UNSHOWABLE` elements that the source had. */
  removed: string[];
}

const CONFIG = {
  ALLOWED_TAGS: [...SHOWN, ...RENAMED.keys()],
  ALLOWED_ATTR: [...ATTRIBUTES],
  ALLOW_ARIA_ATTR: false,
  ALLOW_DATA_ATTR: false,
  // Any other element is unwrapped, so that its words stay.
  FORBID_CONTENTS: [...UNSHOWABLE.filter((name) => name !== 'form'), 'style', 'title'],
  WHOLE_DOCUMENT: true,
  RETURN_DOM: true,
  // This guards output that is parsed again, by dropping elements whose text looks like markup.
  // Ours stays a DOM, and may lose no word.
  SAFE_FOR_XML: false,
} satisfies Config;

/**
 * A byte-order mark would become text, and a `base` would be reported against the CSP while it is
 * parsed. Safety depends on neither.
 */
function tidyHead(html: string): string {
  const end = Math.max(0, html.search(/<\/head>/i));
  const head = html.slice(0, end).replace(/<base(?=\s)/gi, '<meta');
  return (head + html.slice(end)).replace(/^\uFEFF/, '');
}

/** DOMPurify would remove an element that has an `is` attribute, and its words with it. */
function dropCustomTypes(page: Element): void {
  page.removeAttribute('is');
  for (const element of page.querySelectorAll('[is]')) {
    const name = element.localName;
    if (name === 'body' || CONFIG.ALLOWED_TAGS.includes(name)) rename(element, name);
  }
}

/** An instance of our own, so that a host page's hooks and ours never meet. */
let purifier: DOMPurify | undefined;

/**
 * The one way from HTML text to the screen.
 *
 * @param baseUrl What relative links lead from.
 * @throws `too-large`
 */
export function sanitise(html: string, baseUrl?: string): CleanHtml {
  if (html.length > MAX_HTML_BYTES) {
    const limit = formatBytes(MAX_HTML_BYTES);
    throw new TinguinError('too-large', `Too large: the HTML is over the limit of ${limit}.`);
  }
  checkUnclosedTags(html);

  const purify = (purifier ??= createDOMPurify(window));
  let removed: string[] | undefined;
  purify.addHook('beforeSanitizeElements', (node) => {
    if (removed) return;
    // The first node is the whole document, still as it was parsed.
    const source = node as Element;
    checkDepth(source);
    removed = UNSHOWABLE.filter((name) => source.querySelector(name));
    dropCustomTypes(source);
  });
  try {
    const page = purify.sanitize(tidyHead(html), CONFIG) as HTMLElement;
    return { root: present(page, baseUrl), removed: removed ?? [] };
  } finally {
    purify.removeAllHooks();
    purify.removed = [];
  }
}

/** For a text that will be signed: nothing may be left out of it. `path` names it in the error. */
export function sanitiseWhole(html: string, path: string): HTMLElement {
  const { root, removed } = sanitise(html);
  if (removed.length === 0) return root;
  throw invalidField(path, `holds ${nameElements(removed)}, which cannot be shown faithfully`);
}

/** For a message, as in `<script> and <svg>`. */
export function nameElements(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names.map((name) => `<${name}>`));
}
