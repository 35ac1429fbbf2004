import type { Changes } from '../changes.ts';
import { rename } from '../rename.ts';
import { spanFor, withRole } from '../roles.ts';

const DECORATION = '[alt=""], [role=presentation], [role=none], [aria-hidden=true]';

/** A part of a text that has no position of its own follows on from what is before it. */
const FOLLOWS_ON = 'a, tspan:not([x], [y], [dx], [dy])';

function keepDrawing(drawing: Element): void {
  const label = drawing.querySelector('title') ? null : drawing.getAttribute('aria-label');
  if (label) drawing.prepend(label);
  if (!drawing.matches(DECORATION)) drawing.before(' ', spanFor(drawing, 'image'));
  for (const unseen of drawing.querySelectorAll('style, metadata')) unseen.remove();
  // A script stays, to be refused.
  for (const part of [drawing, ...drawing.querySelectorAll(':not(script)')].reverse()) {
    if (!(part instanceof SVGElement)) continue;
    if (!part.matches(FOLLOWS_ON)) {
      part.before(' ');
      part.after(' ');
    }
    if (part.firstElementChild || /\S/.test(part.textContent)) rename(part, 'span');
    else part.remove();
  }
}

/** An SVG is never drawn. A note takes its place, with any text that it holds. */
export function keepDrawings(page: Element, changes: Changes): void {
  for (const drawing of page.querySelectorAll('svg:not(svg svg)')) {
    keepDrawing(drawing);
    changes.add('drawing');
  }
  for (const image of page.querySelectorAll(`img:is(${DECORATION})`)) withRole(image, 'decoration');
}
