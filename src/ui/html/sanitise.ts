import createDOMPurify, { type Config, type DOMPurify } from 'dompurify';
import { TinguinError } from '../../protocol/errors.ts';
import { formatBytes, MAX_HTML_BYTES } from '../../protocol/limits.ts';
import { invalidField } from '../../protocol/schema.ts';
import { Changes } from './changes.ts';
import { holdAutoDirections } from './directions.ts';
import { ATTRIBUTES, DROPPED, RENAMED, SHOWN, UNSHOWABLE } from './elements.ts';
import { keepMeaning } from './meaning/keep-meaning.ts';
import { checkDepth, checkUnclosedTags } from './nesting.ts';
import { present } from './present.ts';
import { rename } from './rename.ts';
import { ROLE } from './roles.ts';

interface CleanHtml {
  /** Holds only `SHOWN` elements, and loads nothing. */
  root: HTMLElement;
  changes: Changes;
}

const CONFIG = {
  ALLOWED_TAGS: [...SHOWN, ...RENAMED.keys()],
  ALLOWED_ATTR: [...ATTRIBUTES],
  ALLOW_ARIA_ATTR: false,
  ALLOW_DATA_ATTR: false,
  FORBID_CONTENTS: DROPPED,
  WHOLE_DOCUMENT: true,
  RETURN_DOM: true,
  // This option drops elements whose text looks like markup, in case the output is parsed again.
  // Ours stays a DOM and must keep every word, so it is off.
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

/** The attributes that could pass for ours, or hide a property of the document or of a form. */
const MISLEADING = {
  [ROLE]: `[${ROLE}]`,
  name: ':is(button, embed, fieldset, form, iframe, img, input, object, output, select, textarea)[name]',
  id: 'object[id], [form][id], form [id]',
};

/** Works on the whole document, still as it was parsed. */
function prepare(page: Element, changes: Changes): void {
  for (const [name, selector] of Object.entries(MISLEADING)) {
    for (const element of [page, ...page.querySelectorAll(selector)])
      Element.prototype.removeAttribute.call(element, name);
  }
  checkDepth(page);
  keepMeaning(page, changes);
  for (const name of UNSHOWABLE) if (page.querySelector(name)) changes.refused.add(`<${name}>`);
  dropCustomTypes(page);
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
  const changes = new Changes();
  let isPrepared = false;
  purify.addHook('beforeSanitizeElements', (node) => {
    if (isPrepared) return;
    isPrepared = true;
    prepare(node as Element, changes);
  });
  try {
    const page = purify.sanitize(holdAutoDirections(tidyHead(html)), CONFIG) as HTMLElement;
    return { root: present(page, baseUrl, changes), changes };
  } finally {
    purify.removeAllHooks();
    purify.removed = [];
  }
}

/** For a text that will be signed: nothing may be left out of it. `path` names it in the error. */
export function sanitiseWhole(html: string, path: string): HTMLElement {
  const { root, changes } = sanitise(html);
  if (changes.refused.size === 0) return root;
  throw invalidField(path, `holds ${nameRefused(changes)}, which cannot be shown faithfully`);
}

/** For a message, as in `<script> and <iframe>`. */
export function nameRefused({ refused }: Changes): string {
  return new Intl.ListFormat('en-GB').format([...refused].slice(0, 10));
}
