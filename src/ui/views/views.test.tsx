// @vitest-environment jsdom
import { act, screen } from '@testing-library/react';
import { expect, test } from 'vitest';
import { click, show, user } from '../../../test-support/draw.tsx';
import { ContainerGroup, EditField, EditGroup, FreeDialog, Text } from '../../index.ts';

function form(build) {
  const dialog = new FreeDialog('Form');
  const view = build(dialog);
  dialog.endDialog('Send', 'Back');
  return { dialog, view, ...show(dialog) };
}
const alerts = () => screen.queryAllByRole('alert').map(({ textContent }) => textContent);

test('mustInput blocks the left button only, and says what is missing', async () => {
  const { answer } = form((dialog) => {
    dialog.addText('Who are you?');
    dialog.addEditField('Name: ', ' ', true);
    dialog.addCheckBox('I agree', false, true);
    dialog.addButtonGroup(['S', 'M'], 'WESTEAST', 'Size').setMustInput(true);
  });
  await click('button', 'Send');
  expect(alerts()).toEqual(['Fill in “Name”.', 'Tick “I agree”.', 'Make a choice for “Size”.']);
  expect(document.activeElement).toBe(screen.getByLabelText('Name:'));
  expect(answer()).toBeUndefined();
  await click('button', 'Back');
  expect(answer()).toBe('Back');
});

test("a validator's message stands at its field until the value is right", async () => {
  const { answer } = form((dialog) =>
    dialog.addEditField('Code').setValidator((text) => (text === '42' ? undefined : 'Not 42.')),
  );
  await click('button', 'Send');
  await user.keyboard('4');
  expect(alerts()).toEqual(['Not 42.']);
  await user.keyboard('2');
  expect(alerts()).toEqual([]);
  await click('button', 'Send');
  expect(answer()).toBe('Send');
});

test.each([
  [true, '{Enter}', 'Send'],
  [true, '{Escape}', 'Back'],
  [false, '{Enter}{Escape}', undefined],
])('with wantsKeyEvents %s, %s presses %s', async (wantsKeyEvents, keys, label) => {
  const { answer } = form((dialog) => dialog.addPasswordField('PIN', '', true, wantsKeyEvents));
  await user.keyboard(`1234${keys}`);
  expect(answer()).toBe(label);
});

test('a password can be shown, and Caps Lock is pointed out', async () => {
  form((dialog) => dialog.addPasswordField('PIN'));
  const input = screen.getByLabelText('PIN');
  await user.keyboard('{CapsLock}a');
  expect([input.type, screen.getByText('Caps Lock is on').role]).toEqual(['password', 'status']);
  await user.keyboard('{CapsLock}a');
  await click('button', 'Show');
  expect([input.type, screen.queryByText('Caps Lock is on')]).toEqual(['text', null]);
});

test("selected() returns the caller's own object, though two have one label", async () => {
  const plans = [1, 2].map((id) => ({ id, toString: () => 'Plan' }));
  const { view } = form((dialog) => dialog.addRadioGroup('Plans', plans));
  await user.click(screen.getAllByRole('radio')[1]);
  expect(view.selected()).toBe(plans[1]);
});

test('no answer is lost to its label', async () => {
  const labels = ['a', 'a', 'a (2)', '__proto__', 'a', 'a (2)'];
  const { dialog } = form((dialog) => labels.map((label, i) => dialog.addEditField(label, `${i}`)));
  const result = dialog.getResult();
  expect(Object.values(result).sort()).toEqual(['0', '1', '2', '3', '4', '5']);
  expect([result['a'], result['a (2)'], result['__proto__']]).toEqual(['0', '2', '3']);
});

test('text keeps its lines, a checkbox is a boolean, and markup stays text', async () => {
  const { dialog } = form((dialog) => {
    dialog.addTextArea('<b>Note</b>');
    dialog.addCheckBox('Gift');
  });
  await user.keyboard('one{Enter}two');
  await click('checkbox', 'Gift');
  expect(screen.getByLabelText('<b>Note</b>').localName).toBe('textarea');
  expect(dialog.getResult()).toEqual({ '<b>Note</b>': 'one\ntwo', Gift: true });
});

test('answers rest after a press, until the dialog is asked again', async () => {
  const { dialog, view } = form((dialog) => dialog.addEditField('Name'));
  await click('button', 'Send');
  await user.type(screen.getByLabelText('Name'), 'late');
  expect(view.getValue()).toBe('');
  act(() => void dialog.modally());
  await user.type(screen.getByLabelText('Name'), 'again');
  expect(view.getValue()).toBe('again');
});

test('a mistake in building a dialog is named', async () => {
  const nest = (depth) => (depth ? new ContainerGroup([nest(depth - 1)]) : new EditField('x'));
  expect(nest(16).getResult()).toEqual({ x: '' });
  expect(() => nest(17)).toThrow(/limit of 16/);
  expect(() => new EditGroup([new Text('x')])).toThrow(/only EditFields/);
  expect(() => new FreeDialog('x').addPopupGroup([])).toThrow(/at least one element/);
  expect(() => new FreeDialog('x').endDialog('OK', 'OK')).toThrow(/different labels/);
  await expect(new FreeDialog('x').modally()).rejects.toThrow(/Add the window to a session/);
});
