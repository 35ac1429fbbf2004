import { ConfirmHTML, HTMLDoc, TinguinSession, YesNoHTML } from '../../../index.ts';
import { english } from '../parts/English.tsx';

const WELCOME = `<h2>Welcome to the tour</h2>
  <p>Each button in the bar above is a session, with windows of its own. A dot means that it waits
  for your answer. Switch whenever you like: nothing is lost.</p>
  <p>This window is a question. Would you like to see a document beside it?</p>`;

const EXPLANATION = `<h2>Two windows, side by side</h2>
  <p>This one is a message, with one button. Drag a title bar to move a window, or an edge to resize
  it. By keyboard, go to its Move button and use the arrow keys.</p>
  <p>Next, choose <b>Form</b> in the bar.</p>`;

export async function showWindows(session: TinguinSession): Promise<void> {
  const question = english(new YesNoHTML(WELCOME, 'Show it', 'Close'));
  session.addWindow(question, TinguinSession.AUTO_PLACE_CENTER);
  if ((await question.modally()) === 'Close') return;
  session.removeWindow(question);

  const message = english(new ConfirmHTML(EXPLANATION, 'Done'));
  const doc = english(new HTMLDoc('Document'));
  session.addWindow(message, TinguinSession.AUTO_PLACE_VERT);
  session.addWindow(doc, TinguinSession.AUTO_PLACE_VERT);
  void doc.HTMLFromUrl('sample.html');
  await message.modally();
}
