/** A wider span only makes the browser lay out columns that hold nothing. */
const MAX_COLSPAN = 64;

const isFilled = (cell: Element): boolean =>
  cell.textContent.trim() !== '' || cell.querySelector('img') !== null;

/** Puts a table's parts in the order in which they are read, and tells data from mere layout. */
export function presentTable(table: HTMLTableElement): void {
  if (table.tHead) table.prepend(table.tHead);
  if (table.tFoot) table.append(table.tFoot);
  table.prepend(...[...table.children].filter(({ localName }) => localName === 'caption'));

  const rows = Array.from(table.rows, (row) => [...row.cells]);
  const cells = rows.flat();
  for (const cell of cells) if (cell.colSpan > MAX_COLSPAN) cell.colSpan = MAX_COLSPAN;
  const hasColumns = rows.some((row) => row.length > 1 && row.filter(isFilled).length > 1);
  const hasHeads = cells.some(({ localName }) => localName === 'th');

  if (!hasColumns && !hasHeads) table.className = 'tg-wrapper';
  else if (hasHeads || (rows.length > 1 && !table.querySelector('table')))
    table.className = 'tg-data';
  if (table.className !== 'tg-data') table.setAttribute('role', 'presentation');
}
