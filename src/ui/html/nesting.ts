import { TinguinError } from '../../protocol/errors.ts';
import { MAX_HTML_DEPTH } from '../../protocol/limits.ts';

/** Elements that have no end tag, or that the next of their kind ends. */
const SELF_ENDING =
  /^(a|area|base|body|br|caption|col|colgroup|dd|dt|embed|head|hr|html|img|input|li|link|meta|option|p|param|rp|rt|source|tbody|td|tfoot|th|thead|tr|track|wbr)$/;

/** In a drawing, these end themselves with `/>`. */
const SHAPE = /^(circle|ellipse|fe\w+|g|image|line|path|polygon|polyline|rect|stop|use)$/;

/** Far enough above the limit that only the exact check decides real documents. */
const MAX_UNCLOSED_TAGS = 16 * MAX_HTML_DEPTH;

function tooDeep(): TinguinError {
  return new TinguinError(
    'too-large',
    `Too large: the HTML is nested over the limit of ${MAX_HTML_DEPTH} elements.`,
  );
}

/**
 * Estimates the nesting depth before parsing, because parsers take quadratic time over deep
 * nesting. It only guards against slowness. The sanitiser decides what is safe to show.
 */
export function checkUnclosedTags(html: string): void {
  let open = new Map<string, number>();
  let unclosed = 0;
  /** For each open table, what was open outside it. A cell's end closes all that is inside. */
  const tables: [typeof open, number][] = [];
  for (const [whole, slash, tag = ''] of html.matchAll(
    /<!--[^]*?(?:-->|$)|<(\/?)([a-z][^\s/>]*)[^>]*/gi,
  )) {
    const name = tag.toLowerCase();
    if (whole.endsWith('/') && open.get('svg') && SHAPE.test(name)) continue;
    const outside = /^t([dhr]|able)$/.test(name) ? tables.at(-1) : undefined;
    if (name === 'table' && !slash) {
      tables.push([open, unclosed++]);
      open = new Map();
    } else if (outside && name === 'table') {
      [open, unclosed] = outside;
      tables.pop();
    } else if (outside) {
      [open, unclosed] = [new Map<string, number>(), outside[1] + 1];
    }
    if (unclosed > MAX_UNCLOSED_TAGS) throw tooDeep();
    const count = open.get(name) ?? 0;
    if (name === '' || name === 'table' || SELF_ENDING.test(name) || (slash && count === 0))
      continue;
    open.set(name, count + (slash ? -1 : 1));
    unclosed += slash ? -1 : 1;
    if (unclosed > MAX_UNCLOSED_TAGS) throw tooDeep();
  }
}

/** The exact check, on the parsed `html` element. Neither it nor `body` counts. */
export function checkDepth(root: Element): void {
  const walker = root.ownerDocument.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
  let depth = -1;
  for (;;) {
    if (walker.firstChild()) {
      if (++depth > MAX_HTML_DEPTH) throw tooDeep();
      continue;
    }
    while (!walker.nextSibling()) {
      if (!walker.parentNode()) return;
      depth -= 1;
    }
  }
}
