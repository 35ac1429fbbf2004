import { AUTO } from './directions.ts';
import { ROLE } from './roles.ts';

const names = (list: string): readonly string[] => list.split(/\s+/);

/** Elements that begin and end a line. */
export const BLOCKS = names(`blockquote caption dd div dl dt h1 h2 h3 h4 h5 h6 hr li ol p pre
  table tr ul`);

/** The only elements that reach the screen. */
export const SHOWN = [
  ...BLOCKS,
  ...names(`a b bdi br code del em i img ins rt ruby s span strong sub sup tbody td tfoot th thead
    u`),
];

/** Elements whose words and place in the text are kept, under a plainer name. */
export const RENAMED: ReadonlyMap<string, string> = new Map([
  ...names(`address article aside center details dialog fieldset figcaption figure footer header
    hgroup legend main marquee nav search section summary`).map((name) => [name, 'div'] as const),
  ...names('listing plaintext xmp').map((name) => [name, 'pre'] as const),
  ...names('dir menu').map((name) => [name, 'ul'] as const),
  ...names('kbd samp tt').map((name) => [name, 'code'] as const),
  ['strike', 's'],
  ['q', 'span'],
]);

/** What cannot be shown faithfully. All of it goes, except the words inside a `form`. */
export const UNSHOWABLE = names(`applet audio button canvas datalist embed fencedframe form frame
  frameset iframe input math meter noembed noframes object optgroup option progress script select
  template textarea video`);

/** Elements whose content goes with them. Any other that is not shown leaves its words behind. */
export const DROPPED = [...UNSHOWABLE.filter((name) => name !== 'form'), 'style', 'title'];

export const ATTRIBUTES = [...names('alt colspan dir href lang rowspan src'), ROLE, AUTO];
