import { sanitise } from '../../src/ui/html/sanitise.ts';
import { shownText } from '../../src/ui/html/shown-text.ts';

export async function read(html) {
  const { root, changes } = sanitise(html);
  const inside = (selector) =>
    [...root.querySelectorAll(selector)].map(({ textContent }) => textContent.trim());
  return {
    shown: await shownText(root),
    refused: [...changes.refused],
    html: root.innerHTML,
    struck: inside('s, del'),
    bold: inside('b, strong'),
    italic: inside('i, em'),
    underlined: inside('u'),
    raised: inside('sup'),
  };
}
