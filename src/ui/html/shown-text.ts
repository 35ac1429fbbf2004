import { sha256 } from '../../protocol/bytes.ts';
import { note } from '../../protocol/text/visible-text.ts';
import { BLOCKS } from './elements.ts';
import { imageBytes } from './images.ts';
import { noteFor, roleOf } from './roles.ts';
import { COLUMN } from './tables.ts';

/** Formatting that changes what the words mean, and so is noted in `shown`. */
const MEANINGS: Partial<Record<string, string>> = {
  sup: 'sup',
  sub: 'sub',
  s: 'struck',
  del: 'struck',
  ins: 'inserted',
  rt: 'ruby',
};

const IS_BLOCK = new Set(BLOCKS);

/** Collects words, and writes the widest gap that stood between two of them. */
class Lines {
  readonly parts: string[] = [];
  /** The text or a list item has just begun, so the next word follows it directly. */
  #isOpen = true;
  #gap: '' | ' ' | '\n' = '';
  #tabs = 0;
  /** Notes that open at the next word, after any gap. */
  #notes: string[] = [];

  write(text: string): void {
    const gap = this.#tabs > 0 ? '\t'.repeat(this.#tabs) : this.#gap;
    const lead = this.#gap === '\n' && this.#tabs > 0 && this.parts.length > 0 ? '\n' : '';
    this.parts.push(this.#isOpen && this.#tabs === 0 ? '' : lead + gap, ...this.#notes, text);
    this.#notes = [];
    [this.#isOpen, this.#gap, this.#tabs] = [false, '', 0];
  }

  open(meaning: string): void {
    this.#notes.push(`⟦${meaning} `);
  }

  /** Ends a note, and leaves any gap for after it. A note with no words is left out. */
  close(): void {
    if (this.#notes.pop() === undefined) this.parts.push('⟧');
  }

  /** An item's first word stands on its marker's line. */
  endMarker(): void {
    this.parts.push(' ');
    [this.#isOpen, this.#gap] = [true, ''];
  }

  space(): void {
    this.#gap ||= ' ';
  }

  /** A block at the start of a cell stays on the row's line. */
  line(): void {
    if (this.#tabs === 0) this.#gap = '\n';
  }

  /** The next word starts a line, even after a list item that is empty. */
  endBlock(): void {
    this.line();
    this.#isOpen &&= this.parts.length === 0;
  }

  row(): void {
    [this.#gap, this.#tabs] = ['\n', 0];
  }

  /** Empty cells count, so that a value stays in its column. */
  cell(isRowEmpty: boolean): void {
    if (!isRowEmpty) this.#gap = '';
    this.#tabs += 1;
  }
}

/**
 * The sanitiser's output as a receipt's `shown`: every word in reading order, a line feed between
 * lines and a tab between cells.
 */
export async function shownText(root: Element): Promise<string> {
  const hashes = new Map<Element, string>();
  for (const image of root.querySelectorAll('img')) {
    hashes.set(image, await sha256(imageBytes(image) ?? new Uint8Array()));
  }
  const lines = new Lines();

  function readText(text: string, isPreformatted: boolean): void {
    for (const [i, part] of text.split(isPreformatted ? /(\n)/ : /([ \n]+)/).entries()) {
      if (i % 2 === 1) lines[isPreformatted ? 'line' : 'space']();
      else if (part !== '') lines.write(part);
    }
  }

  function readRow(row: Element, isPreformatted: boolean): void {
    lines.row();
    const before = lines.parts.length;
    let column = 0;
    for (const [i, cell] of [...row.children].entries()) {
      const start = Number(cell.getAttribute(COLUMN) ?? i);
      for (; column < start; column++) lines.cell(lines.parts.length === before);
      read(cell, isPreformatted);
    }
    lines.row();
  }

  function read(element: Element, isPreformatted: boolean): void {
    const name = element.localName;
    if (name === 'tr') return readRow(element, isPreformatted);
    if (name === 'img') return lines.write(note(`image ${hashes.get(element) ?? ''}`));
    const standsFor = noteFor(element);
    if (standsFor) return lines.write(standsFor);

    const meaning = MEANINGS[name];
    const isBlock = IS_BLOCK.has(name) || name === 'br';
    if (isBlock) lines.line();
    if (meaning) lines.open(meaning);
    for (let child = element.firstChild; child; child = child.nextSibling) {
      if (child.nodeType === Node.TEXT_NODE)
        readText(child.nodeValue ?? '', isPreformatted || name === 'pre');
      else read(child as Element, isPreformatted || name === 'pre');
    }
    if (meaning) lines.close();
    if (roleOf(element) === 'marker') lines.endMarker();
    if (isBlock) lines.endBlock();
  }

  read(root, false);
  return lines.parts.join('');
}
