import { formatBytes, MAX_CSS_BYTES } from '../../../protocol/limits.ts';
import type { TinguinRequest } from '../../../protocol/request.ts';
import { walkViews } from '../../../protocol/views.ts';
import { Changes, type Change } from '../../../ui/html/changes.ts';
import { sanitise } from '../../../ui/html/sanitise.ts';

/** In the order in which an author should read them: first what may lose meaning. */
const WORDS: Record<Change, string> = {
  'not-read': `The styles were not read, because they are over ${formatBytes(MAX_CSS_BYTES)} or take too much work`,
  linked: 'A linked or imported stylesheet is not fetched. Put it in a <style> element',
  media: 'Rules for one size or kind of screen are ignored',
  hidden: 'Hidden text is shown',
  image: 'An image or icon is not shown. Give an image as a data: URL',
  drawing: 'An SVG is not drawn, and its text is shown',
  invisible: 'Invisible characters are spelt out or counted',
  struck: 'Struck text is signed as ⟦struck …⟧',
  raised: 'Raised text is signed as ⟦sup …⟧',
  lowered: 'Lowered text is signed as ⟦sub …⟧',
  box: 'A tick box is signed as ⟦ticked⟧ or ⟦unticked⟧',
  symbol: "A symbol font's letter is shown as its sign",
  generated: 'Words or numbers that CSS adds are written into the text',
  case: 'Letters are shown in the case that CSS gives them',
  apart: 'Text that CSS sets apart gets a space, a line or a cell of its own',
  reordered: 'Text is put in the order in which CSS draws it',
  emphasis: 'Bold, italics and underline are kept',
  link: 'A link shows where it leads',
};

export interface ListedChange {
  words: string;
  times: number;
}

function htmlOf(request: TinguinRequest): string[] {
  if (request.type !== 'form') return request.type === 'document' ? [request.html] : [];
  return walkViews(request.views).flatMap(([view]) => (view.type === 'HTMLText' ? view.html : []));
}

/** What became of all the HTML in a request. */
export function listChanges(request: TinguinRequest): {
  refused: string[];
  changed: ListedChange[];
} {
  const all = new Changes();
  for (const { changes } of htmlOf(request).map((html) => sanitise(html))) {
    for (const [change, times] of changes.counts) all.add(change, times);
    for (const name of changes.refused) all.refused.add(name);
  }
  return {
    refused: [...all.refused],
    changed: Object.entries(WORDS)
      .map(([change, words]) => ({ words, times: all.counts.get(change as Change) ?? 0 }))
      .filter(({ times }) => times > 0),
  };
}
