/** Names each cell by its column's head, where the table is regular enough for that to be true. */
function labelCells({ rows: [head, ...rows] }: HTMLTableElement): void {
  const heads = [...(head?.cells ?? [])];
  const isPlain = ({ colSpan, rowSpan }: HTMLTableCellElement): boolean =>
    colSpan === 1 && rowSpan === 1;
  const isBareText = (cell: Element): boolean =>
    !cell.querySelector(':not(b, strong, i, em, span)');
  if (!heads.every((cell) => cell.localName === 'th' && isPlain(cell) && isBareText(cell))) return;
  if (rows.some(({ cells }) => [...cells].some(({ rowSpan }) => rowSpan !== 1))) return;
  const labels = heads.map(({ textContent }) => textContent.trim());
  if (labels.some(({ length }) => length > 100)) return;
  for (const cells of rows.map((row) => [...row.cells])) {
    if (cells.length !== labels.length || !cells.every(isPlain)) continue;
    cells.forEach((cell, i) => cell.setAttribute('data-head', labels[i] ?? ''));
  }
}

/**
 * Stacks a table that is too wide, one cell to a line. Otherwise a person could scroll to the end
 * and still miss words that are off to the side.
 */
export function fitTables(host: HTMLElement, parts: Element[]): void {
  const tables = [
    ...new Set(parts.flatMap((part) => [part, ...part.querySelectorAll('table')])),
  ].filter((element): element is HTMLTableElement => element.matches('table:not(.tg-wrapper)'));
  if (tables.length === 0 || !host.clientWidth) return;
  for (const table of tables) table.removeAttribute('data-stacked');

  // The innermost go first, as a table around them may fit after that.
  for (let round = 0; ; round++) {
    const { left, right } = host.getBoundingClientRect();
    const wide = tables.filter((table) => {
      const box = table.getBoundingClientRect();
      return !table.hasAttribute('data-stacked') && (box.left < left - 1 || box.right > right + 1);
    });
    if (wide.length === 0) return;
    for (const [i, table] of wide.entries()) {
      if (round === 0 && table.contains(wide[i + 1] ?? null)) continue;
      labelCells(table);
      table.setAttribute('data-stacked', '');
    }
  }
}
