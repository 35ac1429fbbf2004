import { ATTRIBUTES } from './elements.ts';

/** Puts a new element in this one's place, with its children and allowed attributes. */
export function rename(element: Element, name: string): Element {
  const renamed = element.ownerDocument.createElement(name);
  for (const { name, value } of element.attributes) {
    if (ATTRIBUTES.includes(name)) renamed.setAttribute(name, value);
  }
  while (element.firstChild) renamed.append(element.firstChild);
  element.replaceWith(renamed);
  return renamed;
}

/** Puts a new element around some nodes, where the first of them stands. */
export function wrap(nodes: readonly [ChildNode, ...ChildNode[]], name: string): Element {
  const wrapper = (nodes[0].ownerDocument ?? document).createElement(name);
  nodes[0].before(wrapper);
  for (const node of nodes) wrapper.append(node);
  return wrapper;
}

/** Puts a new element around all that this one holds. */
export function wrapContent(element: Element, name: string): Element {
  const wrapper = element.ownerDocument.createElement(name);
  while (element.firstChild) wrapper.append(element.firstChild);
  element.append(wrapper);
  return wrapper;
}
