import { expect, test } from 'vitest';
import { createRequest } from '../verify/index.ts';
import { parseUpdate, parseWindow } from './windows.ts';

const form = (...views) => createRequest({ type: 'form', title: 'Form', views });
const edit = (more = {}) => ({ type: 'EditField', name: 'a', label: 'A', ...more });
const choice = (more) => ({ type: 'RadioGroup', name: 'a', label: 'A', options: ['x'], ...more });
const group = (...views) => ({ type: 'ContainerGroup', views });
const tooLarge = (words) =>
  expect.objectContaining({ code: 'too-large', message: expect.stringContaining(words) });

test.each([
  ['views[0].type must name a view', [{ type: 'Canvas' }]],
  ['views[0].color is not a known field', [{ type: 'Text', text: 'x', color: 'white' }]],
  ['views[0].wantsKeyEvents is not a known field', [edit({ wantsKeyEvents: true })]],
  ['views[0].value is not a known field', [edit({ type: 'PasswordField', value: 'guess' })]],
  ['views[0].value holds an invisible character', [edit({ value: '1\u202e2' })]],
  ['views[0].value must be one line', [edit({ value: 'a\nb' })]],
  ['views[0].name must be a letter', [edit({ name: '__proto__' })]],
  ['views[1].views[0].name is the name of another', [edit(), group(edit())]],
  ['views[0].options must be one or more', [choice({ options: ['x', 'x'] })]],
  ['views[0].value must be one of the options', [choice({ value: 'y' })]],
  ['views[0].views must all be text fields', [{ type: 'EditGroup', views: [choice()] }]],
  ['views[0].pixels must be a number from 0 to 100', [{ type: 'Space', pixels: 1e6 }]],
])('a form is refused because %s', (message, views) => {
  expect(() => form(...views)).toThrow(message);
});

test('a form holds 500 views, counting those in groups', () => {
  const texts = (length) => Array.from({ length }, () => ({ type: 'Text', text: 'x' }));
  expect(form(group(...texts(499))).views[0].views).toHaveLength(499);
  expect(() => form(group(...texts(500)))).toThrow(tooLarge('500'));
});

test('groups nest 16 deep, and a circle is refused like any deeper one', () => {
  const nest = (depth) => (depth ? group(nest(depth - 1)) : edit());
  const circle = group();
  circle.views.push(circle);
  expect(form(nest(16)).views).toEqual([nest(16)]);
  for (const view of [nest(17), circle]) expect(() => form(view)).toThrow(tooLarge('16'));
});

test("a site's window takes no colour, and keeps its kind", () => {
  const question = parseWindow({ type: 'YesNoHTML', html: '?' });
  expect(() => parseUpdate(question, { colour: 'red' })).toThrow('colour is not a known field');
  expect(() => parseUpdate(question, { type: 'HTMLDoc' })).toThrow('type cannot be changed');
  expect(() => parseUpdate(question, { buttons: ['OK'] })).toThrow('two labels');
});
