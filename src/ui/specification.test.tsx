// @vitest-environment jsdom
// The examples of the TINGUIN specification, call for call.
import { cleanup, render, screen, waitFor } from '@testing-library/react';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { click, user } from '../../test-support/draw.tsx';
import {
  ButtonGroup,
  ConfirmHTML,
  EditField,
  FreeDialog,
  HTMLDoc,
  HTMLText,
  ProgressBar,
  RadioGroup,
  Tinguin,
  TinguinManager,
  TinguinSession,
  YesNoHTML,
} from '../index.ts';

const PAGE = '<HTML><HEAD></HEAD><BODY><H1>Hello</H1></BODY></HTML>';
const COLOURS = ['Red', 'Blue', 'Green'];
let session;

beforeEach(async () => {
  await TinguinManager.init();
  session = TinguinManager.newSession('Test');
  render(<Tinguin />);
});

afterEach(async () => {
  TinguinManager.endSession(session);
  await screen.findByText('Nothing is open');
  cleanup();
});

async function ask(dialog) {
  await session.acquire();
  session.addWindow(dialog);
  const button = await dialog.modally();
  session.release();
  return button;
}

test('an HTMLDoc is shown and removed', async () => {
  const doc = new HTMLDoc('Html-Text');
  doc.HTMLFromString(PAGE);
  await session.acquire();
  session.addWindow(doc);
  session.release();
  await screen.findByRole('heading', { name: 'Hello' });
  session.removeWindow(doc);
  await waitFor(() => expect(screen.queryByRole('dialog')).toBeNull());
});

test('a ConfirmHTML waits for its button', async () => {
  const asked = ask(new ConfirmHTML(PAGE));
  await click('button', 'OK');
  expect(await asked).toBe('OK');
});

test.each(['OK', 'Cancel'])('a YesNoHTML tells that %s was pressed', async (label) => {
  const asked = ask(new YesNoHTML(PAGE));
  await click('button', label);
  expect(await asked).toBe(label);
});

test('a FreeDialog takes each view in each form', async () => {
  const doc = new FreeDialog('Order');
  doc.addText('Size');
  doc.addText('Size', 14);
  doc.addText('Size', 'red', 'white');
  doc.addText('Size', 'red', 'white', 'bold 20px Helvetica');
  doc.addButtonGroup(['S', 'M', 'L'], ButtonGroup.WESTEAST);
  doc.addRadioGroup('Choose a color:', COLOURS, ButtonGroup.NORTHSOUTH);
  doc.addPopupGroup(COLOURS);
  doc.addHTMLText('<hr><h1>Kundennummer:</h1>');
  doc.addEditField('Kundennummer: ', '123456');
  doc.addPasswordField('secret key: ', '');
  doc.addPasswordField('secret key: ', '1234', true);
  doc.addEditGroup([new EditField('Name: ', 'schmidt'), new EditField('secret key: ', '', true)]);
  doc.addSpace(10);
  doc.endDialog();

  const asked = ask(doc);
  await click('radio', 'M');
  await user.selectOptions(screen.getByRole('combobox'), 'Green');
  await user.type(screen.getAllByLabelText('secret key:')[2], 'key');
  const [, sized, coloured, bold] = screen.getAllByText('Size').map(({ style }) => style);
  expect([sized.fontSize, coloured.backgroundColor, coloured.color, bold.fontWeight]).toEqual([
    ...['14px', 'red', 'white', 'bold'],
  ]);
  await click('button', 'OK');
  await asked;
  expect(doc.getResult()).toEqual({
    ButtonGroup: 'M',
    'Choose a color:': 'Red',
    PopupGroup: 'Green',
    'Kundennummer: ': '123456',
    'secret key: ': '',
    'secret key:  (2)': '1234',
    'Name: ': 'schmidt',
    'secret key:  (3)': 'key',
  });
});

test("a group's results come from the dialog and from its views", async () => {
  const doc = new FreeDialog('Order');
  const name = new EditField('Name: ', 'schmidt');
  const radio = new RadioGroup('Choose a color:', COLOURS, ButtonGroup.NORTHSOUTH);
  doc.addGroup([name, new HTMLText('<hr><h1>Kundennummer:</h1>'), radio]);
  doc.endDialog();

  const asked = ask(doc);
  await click('radio', 'Blue');
  await click('button', 'OK');
  expect(await asked).toBe('OK');
  expect(doc.getResult()['Name: ']).toBe('schmidt');
  expect(name.getResult()).toEqual({ 'Name: ': 'schmidt' });
  expect(radio.selected().toString()).toBe('Blue');
});

test('a ProgressBar counts its actions', async () => {
  const progress = new ProgressBar('Get html-page');
  progress.setActionText('getting html-page...');
  progress.setSubActionText('contacting host...');
  progress.setNumberOfActions(3);
  session.addWindow(progress, TinguinSession.AUTO_PLACE_CENTERED);
  await screen.findByText('getting html-page...');
  for (const [text, share] of Object.entries({ waiting: '33%', getting: '66%', done: '100%' })) {
    progress.incNumberOfActions();
    progress.setSubActionText(text);
    await screen.findByText(share);
    expect(screen.getByRole('dialog').textContent).toContain(text);
  }
  session.removeWindow(progress);
});
