import { MAX_STYLE_STEPS } from '../../../protocol/limits.ts';
import type { Changes } from '../changes.ts';
import { Budget } from '../css/budget.ts';
import { createCascade, NOTHING, type Cascade } from '../css/cascade.ts';
import { Counters } from '../css/counters.ts';
import { defaultsOf, type Values } from '../css/defaults.ts';
import type { Part } from '../css/selectors.ts';
import { readSheets } from '../css/sheets.ts';
import { Style } from '../css/style.ts';
import { DROPPED } from '../elements.ts';
import { spanFor, tickBox, withRole } from '../roles.ts';
import { displayOf, isLeftOut, isOutOfFlow, isUnseen, newBox, type Box } from './box.ts';
import { readEditorList, type EditorItem } from './editor-lists.ts';
import { hasRoom } from './gaps.ts';
import { GeneratedText } from './generated.ts';
import { inCase, notePictures } from './letters.ts';
import { spellSymbols } from './symbols.ts';

const IS_DROPPED = new Set([...DROPPED, 'head', 'metadata']);
const TAKES_NO_WORDS = /^(br|col|colgroup|hr|img|input|wbr)$/;
const QUOTES: Partial<Record<Part, Values>> = {
  before: { content: 'open-quote' },
  after: { content: 'close-quote' },
};

/**
 * The state of the walk. Hidden text gets a copy of the counters, so that it does not change the
 * numbers of visible text.
 */
interface Place {
  counters: Counters;
  editorItems?: ReadonlyMap<Element, EditorItem>;
}

class BoxReader {
  constructor(
    private readonly cascade: Cascade,
    private readonly text: GeneratedText,
    private readonly changes: Changes,
    private readonly budget: Budget,
  ) {}

  read(element: Element, parent: Box | undefined, outer: Place): Box {
    const declared = this.cascade(element, 'self');
    const style = new Style(element, declared, defaultsOf(element), parent?.style, this.budget);
    const box = newBox(element, style, parent);
    const hidesItself = isLeftOut(box);
    const editorItem = outer.editorItems?.get(element);
    const place: Place = {
      counters: hidesItself ? outer.counters.fork(this.budget) : outer.counters,
    };
    // An editor's own stylesheet would give an item a second marker, and a hidden item has no number.
    const generates =
      !editorItem &&
      !(hidesItself && element.localName === 'li') &&
      !element.classList.contains('ql-ui');

    place.counters.enter(style, element);
    if (editorItem) this.#markAsEditor(box, editorItem);
    else if (displayOf(style).includes('list-item'))
      box.marker = this.#marker(box, place, hidesItself);
    if (generates) this.#generate(box, 'before', place);
    for (let child = element.firstElementChild; child; child = child.nextElementSibling) {
      if (child.localName === 'li') place.editorItems ??= readEditorList(element);
      if (!IS_DROPPED.has(child.localName)) box.children.push(this.read(child, box, place));
    }
    if (generates) this.#generate(box, 'after', place);
    place.counters.leave();
    return box;
  }

  #markAsEditor(box: Box, { marker, level }: EditorItem): void {
    const { element } = box;
    box.marker = spanFor(element, 'marker', typeof marker === 'string' ? marker : ' ');
    if (typeof marker === 'boolean') box.marker.prepend(tickBox(element, marker));
    if (level > 0) withRole(element, `level-${Math.min(level, 3)}`);
  }

  /** The style of a pseudo-element that has content. */
  #styleOf({ element, style: parent }: Box, part: Part): Style | undefined {
    const defaults = element.localName === 'q' ? QUOTES[part] : undefined;
    const declared = this.cascade(element, part);
    if (!defaults && !declared.has('content')) return undefined;
    const style = new Style(element, declared, defaults ?? {}, parent, this.budget);
    return /^(normal)?$/.test(style.get('content')) ? undefined : style;
  }

  #marker(box: Box, place: Place, hasNoNumber: boolean): Element | undefined {
    const own = hasNoNumber ? undefined : this.#styleOf(box, 'marker');
    const type = hasNoNumber ? 'disc' : box.style.get('list-style-type');
    const text = own
      ? this.text.content(own, place.counters)
      : this.text.listMarker(type, place.counters);
    return this.#markerOf(box, text, own);
  }

  #markerOf({ element }: Box, text: string, style: Style | undefined): Element | undefined {
    // A picture in front of an item is its bullet.
    const marker = spanFor(
      element,
      'marker',
      `${text.replace(/\s+/g, ' ').trim()} `.replace(/\uFFFC/g, '•'),
    );
    if (style) {
      spellSymbols(marker, style, this.changes);
      notePictures(marker, this.changes);
    }
    return /\S/.test(text) ? marker : undefined;
  }

  #generate(box: Box, part: 'before' | 'after', place: Place): void {
    const { element } = box;
    const style = this.#styleOf(box, part);
    if (!style || style.get('content') === 'none' || style.get('display') === 'none') return;
    if (TAKES_NO_WORDS.test(element.localName) || element instanceof SVGElement) return;
    place.counters.enter(style);
    const written = this.text.content(style, place.counters);
    place.counters.leave();

    const text = isUnseen(style) ? '' : written;
    const hasWords = /\S/.test(text);
    if (hasWords && style.declared.has('content')) this.changes.add('generated');
    const standsApart =
      /\s$/.test(text) || isOutOfFlow(style) || box.hasItems || hasRoom(style, 'end');
    const lacksMarker = element.localName === 'li' && box.flow === 'block' && !box.marker;
    if (part === 'before' && lacksMarker && hasWords && standsApart) {
      box.marker = this.#markerOf(box, inCase(text, { element, style }), style);
    } else if (
      hasWords ||
      !(box.hasItems || /^t(r|able|head|body|foot)$/.test(element.localName))
    ) {
      const holder = element.ownerDocument.createElement(
        element.localName === 'tr' ? 'td' : 'span',
      );
      holder.textContent = text;
      box.children.push({ ...newBox(holder, style, box), generated: part });
    }
  }
}

/**
 * Reads what a page's styles say about each element. It moves nothing in the page, so it can be run
 * again without CSS if the styles are over a limit.
 *
 * @throws StylesNotRead
 */
export function readBoxes(page: Element, changes: Changes, usesCss: boolean): Box {
  const budget = new Budget(usesCss ? MAX_STYLE_STEPS : Infinity);
  const sheets = usesCss ? readSheets(page, changes) : undefined;
  const cascade = sheets ? createCascade(page, sheets.rules, budget) : () => NOTHING;
  const text = new GeneratedText(
    sheets?.counterStyles ?? new Map<string, never>(),
    changes,
    budget,
  );
  const place = { counters: new Counters() };
  return new BoxReader(cascade, text, changes, budget).read(page, undefined, place);
}
