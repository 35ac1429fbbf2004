import createDOMPurify, { type Config, type DOMPurify } from 'dompurify';
import { TinguinError } from '../../protocol/errors.ts';
import { formatBytes, MAX_HTML_BYTES } from '../../protocol/limits.ts';
import { ATTRIBUTES, RENAMED, SHOWN, UNSHOWABLE } from './elements.ts';
import { checkDepth, checkUnclosedTags } from './nesting.ts';
import { present, rename } from './present.ts';

export interface CleanHtml {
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
 * The one way from HTML text to the screen (trust rule 5).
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
    const page = purify.sanitize(html.replace(/^\uFEFF/, ''), CONFIG) as HTMLElement;
    return { root: present(page, baseUrl), removed: removed ?? [] };
  } finally {
    purify.removeAllHooks();
    purify.removed = [];
  }
}

/** For a message, as in `<script> and <svg>`. */
export function nameElements(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names.map((name) => `<${name}>`));
}
