/** A wider span only makes the browser lay out columns that hold nothing. */
const MAX_COLSPAN = 64;
const MAX_COLUMNS = 256;

/** The attribute with a cell's column, where spans have moved it along. */
export const COLUMN = 'data-column';

const isFilled = (cell: Element): boolean =>
  cell.textContent.trim() !== '' || cell.querySelector('img') !== null;

/** A cell that spans into one from a row above would be drawn over its words. */
function limitSpans(rows: readonly HTMLTableCellElement[][]): void {
  /** For each column, the first row in which it is free again. */
  const freeFrom: number[] = [];
  let section: unknown;
  for (const [y, cells] of rows.entries()) {
    const next = cells[0]?.parentNode?.parentNode ?? section;
    if (next !== section) [section, freeFrom.length] = [next, 0];
    const isTaken = (x: number): boolean => (freeFrom[x] ?? 0) > y;
    let x = 0;
    for (const [i, cell] of cells.entries()) {
      while (isTaken(x)) x++;
      const start = x;
      if (start !== i) cell.setAttribute(COLUMN, String(start));
      while (x - start < Math.min(cell.colSpan, MAX_COLSPAN) && !isTaken(x)) {
        freeFrom[x++] = y + (cell.rowSpan || Infinity);
      }
      if (cell.colSpan !== x - start) cell.colSpan = x - start;
    }
    // Following the spans of so wide a table would take quadratic time.
    if (x > MAX_COLUMNS) {
      for (const cell of rows.flat()) {
        cell.colSpan = cell.rowSpan = 1;
        cell.removeAttribute(COLUMN);
      }
      return;
    }
  }
}

/** Puts a table's parts in the order in which they are read, and tells data from mere layout. */
export function presentTable(table: HTMLTableElement): void {
  if (table.tHead) table.prepend(table.tHead);
  if (table.tFoot) table.append(table.tFoot);
  table.prepend(...[...table.children].filter(({ localName }) => localName === 'caption'));

  const rows = Array.from(table.rows, (row) => [...row.cells]);
  const cells = rows.flat();
  limitSpans(rows);
  const hasColumns = rows.some((row) => row.length > 1 && row.filter(isFilled).length > 1);
  const hasHeads = cells.some(({ localName }) => localName === 'th');

  if (!hasColumns && !hasHeads) table.className = 'tg-wrapper';
  else if (hasHeads || (rows.length > 1 && !table.querySelector('table')))
    table.className = 'tg-data';
  if (table.className !== 'tg-data') table.setAttribute('role', 'presentation');
}
