import { ConfirmHTML, TinguinSession, YesNoHTML } from '../../../index.ts';
import { english } from '../parts/English.tsx';
import type { Tour } from './stop.ts';

const EXPLANATION = `<h2>One at a time</h2>
  <p>A session that wants your attention asks for the lock. The holder comes to the front, and the
  others wait in line, with a ring on their buttons. You can always switch by yourself.</p>`;

function holdLock(session: TinguinSession): Promise<void> {
  return session.withLock(async () => {
    const message = english(
      new ConfirmHTML(`<p><b>${session.name}</b> holds the lock.</p>`, 'Release'),
    );
    session.addWindow(message, TinguinSession.AUTO_PLACE_CENTER);
    await message.modally();
  });
}

export async function takeTurns(session: TinguinSession, { open }: Tour): Promise<void> {
  const question = english(new YesNoHTML(EXPLANATION, 'Let two ask', 'Close').setTitle('The lock'));
  session.addWindow(question, TinguinSession.AUTO_PLACE_CENTER);
  while ((await question.modally()) !== 'Close') {
    open('First', holdLock);
    open('Second', holdLock);
  }
}
