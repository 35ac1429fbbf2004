// Editors that draw their lists with a stylesheet of their own, which a saved document lacks.
import { findCounterStyle, writeMarker } from '../css/counter-styles.ts';

export interface EditorItem {
  /** A number or a bullet, or else whether its box is ticked. */
  marker: string | boolean;
  /** How far it is indented in a list that is written flat. */
  level: number;
}

/** Quill's numbers, by level and over again. */
const QUILL_STYLES = ['decimal', 'lower-alpha', 'lower-roman'].map((name) =>
  findCounterStyle(name, new Map()),
);

function levelOf(item: Element): number {
  return Number(/\bql-indent-(\d)\b/.exec(item.getAttribute('class') ?? '')?.[1] ?? 0);
}

function isTicked(item: Element, list: Element): boolean | undefined {
  // Quill 2.
  const kind = item.getAttribute('data-list');
  if (kind === 'checked' || kind === 'unchecked') return kind === 'checked';
  // TinyMCE.
  if (list.classList.contains('tox-checklist'))
    return item.classList.contains('tox-checklist--checked');
  // Quill 1, then Tiptap, then Google Docs.
  const state =
    list.getAttribute('data-checked') ??
    item.getAttribute('data-checked') ??
    (item.getAttribute('role') === 'checkbox' ? item.getAttribute('aria-checked') : null);
  return state === null ? undefined : state === 'true';
}

/** The items of a list whose markers follow from an editor's attributes and classes. */
export function readEditorList(list: Element): Map<Element, EditorItem> {
  const items = [...list.children].filter(({ localName }) => localName === 'li');
  const isFlat = items.some(
    (item) => levelOf(item) > 0 || /^(ordered|bullet)$/.test(item.getAttribute('data-list') ?? ''),
  );
  const found = new Map<Element, EditorItem>();
  const counts = [Number(list.getAttribute('start') ?? 1) - 1 || 0];
  for (const item of items) {
    const level = levelOf(item);
    const kind = item.getAttribute('data-list') ?? (list.localName === 'ol' ? 'ordered' : 'bullet');
    let marker: string | boolean | undefined = isTicked(item, list);
    counts.length = level + 1;
    if (marker === undefined && isFlat) {
      marker =
        kind === 'ordered'
          ? writeMarker((counts[level] = (counts[level] ?? 0) + 1), QUILL_STYLES[level % 3])
          : '• ';
    }
    if (marker !== undefined) found.set(item, { marker, level });
  }
  return found;
}
