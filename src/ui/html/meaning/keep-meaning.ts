import type { Changes } from '../changes.ts';
import { StylesNotRead } from '../css/budget.ts';
import { spanFor } from '../roles.ts';
import { allBoxes, type Box } from './box.ts';
import { keepDrawings } from './drawings.ts';
import { keepEmphasis } from './emphasis.ts';
import { Gaps } from './gaps.ts';
import { keepLayout } from './layout.ts';
import { keepLetters } from './letters.ts';
import { readBoxes } from './read-boxes.ts';
import { keepTickBoxes } from './tick-boxes.ts';

function readPage(page: Element, changes: Changes): Box {
  changes.add('linked', page.querySelectorAll('link[rel~=stylesheet i]').length);
  try {
    return readBoxes(page, changes, true);
  } catch (error) {
    if (!(error instanceof StylesNotRead)) throw error;
    changes.counts.clear();
    changes.refused.clear();
    changes.add('not-read');
    return readBoxes(page, changes, false);
  }
}

/**
 * Rewrites what a page says through CSS, an editor's attributes or a drawing as plain HTML. It runs
 * before the allow-list, which then drops the CSS and checks all that was written here.
 */
export function keepMeaning(page: Element, changes: Changes): void {
  const root = readPage(page, changes).children.find(({ element }) => element.localName === 'body');
  if (!root) return;
  for (const { element, children } of allBoxes(root)) {
    const [first, last] = [children[0], children.at(-1)];
    if (first?.generated === 'before') element.prepend(first.element);
    if (last?.generated === 'after') element.append(last.element);
  }
  const gaps = new Gaps();
  keepLetters(root, changes);
  keepEmphasis(root, changes);
  keepLayout(root, gaps, changes);
  keepTickBoxes(root.element, gaps, changes);
  keepDrawings(root.element, changes);
  gaps.fill(root.element, changes);
  if (!changes.counts.has('not-read')) return;
  const line = page.ownerDocument.createElement('p');
  line.append(spanFor(page, 'styles'));
  root.element.prepend(line);
}
