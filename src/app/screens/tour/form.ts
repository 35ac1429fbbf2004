import {
  ButtonGroup,
  EditField,
  FreeDialog,
  PasswordField,
  PopupGroup,
  RadioGroup,
  TinguinSession,
  type Result,
} from '../../../index.ts';
import { english } from '../parts/English.tsx';

function orderForm(): FreeDialog {
  const form = english(new FreeDialog('Order a scarf'));
  form.addHTMLText('<h2>Every kind of view</h2><p>Nothing that you enter leaves this window.</p>');
  form.addText('Knitted to order', '#1b4332', '#ffffff', 'bold 15px system-ui');
  form.addButtonGroup(['S', 'M', 'L'], ButtonGroup.WESTEAST, 'Size').setMustInput(true);
  form.addGroup(
    [
      new RadioGroup('Colour', ['Ice blue', 'Krill pink'], ButtonGroup.NORTHSOUTH),
      new PopupGroup(['Wool', 'Cotton', 'Silk'], 'Yarn'),
    ],
    'Look',
  );
  form.addSpace(8);
  form.addEditGroup(
    [
      new EditField('Name', '', true, true),
      new PasswordField('Gift code', '', false, true)
        .setHint('Four digits, if you have one.')
        .setValidator((code) => (/^(\d{4})?$/.test(code) ? undefined : 'Use four digits.')),
    ],
    'You',
  );
  form.addTextArea('Greeting');
  form.addCheckBox('Wrap it as a gift');
  form.endDialog('Order', 'Close');
  return form;
}

function summaryOf(result: Result): FreeDialog {
  const summary = english(new FreeDialog('What the program gets'));
  summary.addText(JSON.stringify(result, undefined, 2));
  summary.endDialog('Back', 'Close');
  return summary;
}

export async function showForm(session: TinguinSession): Promise<void> {
  const form = orderForm();
  session.addWindow(form);
  while ((await form.modally()) === 'Order') {
    const summary = summaryOf(form.getResult());
    session.addWindow(summary, TinguinSession.AUTO_PLACE_CENTER);
    if ((await summary.modally()) === 'Close') return;
    session.removeWindow(summary);
  }
}
