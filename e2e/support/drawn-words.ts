/** Less room than this between two boxes of text does not part their words. */
const MIN_GAP = 2;

/** Each node's place in reading order. The snapshot lists `::after` in front of its element's children. */
function readingOrder({ parentIndex, pseudoType }, strings) {
  const kinds = new Map(pseudoType.index.map((node, i) => [node, strings[pseudoType.value[i]]]));
  const rank = (node) => ({ marker: -2, before: -1, after: 1 })[kinds.get(node)] ?? 0;
  const childrenOf = (node) =>
    [...parentIndex.keys()].filter((child) => parentIndex[child] === node);
  const walk = (node) => [
    node,
    ...childrenOf(node)
      .sort((a, b) => rank(a) - rank(b))
      .flatMap(walk),
  ];
  return walk(0);
}

/**
 * The words that Chromium draws for a page with its own CSS, list markers and generated content
 * included. Where one word ends is read from the positions of the boxes of text.
 */
export async function drawnWords(page, html) {
  await page.setContent(html);
  const devtools = await page.context().newCDPSession(page);
  const { documents, strings } = await devtools.send('DOMSnapshot.captureSnapshot', {
    computedStyles: [],
  });
  await devtools.detach();
  const [{ nodes, layout, textBoxes }] = documents;
  const order = readingOrder(nodes, strings);
  const placeOf = ([i]) => order.indexOf(layout.nodeIndex[textBoxes.layoutIndex[i]]);
  const boxes = [...textBoxes.bounds.entries()].sort((a, b) => placeOf(a) - placeOf(b));
  let [text, last] = ['', undefined];
  for (const [i, [x, y, width, height]] of boxes) {
    const start = textBoxes.start[i];
    const touches =
      last && Math.abs(x - last.right) < MIN_GAP && y < last.bottom - 2 && y + height > last.y + 2;
    text +=
      (touches ? '' : ' ') +
      strings[layout.text[textBoxes.layoutIndex[i]]].slice(start, start + textBoxes.length[i]);
    last = { right: x + width, y, bottom: y + height };
  }
  return wordsIn(text.replace(/[◦■▪]/g, '•'));
}

export const wordsIn = (text) => text.match(/\S+/g) ?? [];

/** The words of `shown`, without the notes around struck, raised and lowered text. */
export const signedWords = (shown) => wordsIn(shown.replace(/⟦(struck|sup|sub) |⟧/g, ''));
