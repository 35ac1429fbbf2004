import type { Arrival } from '../channels/redirect/arrival.ts';
import { serveRedirect } from '../channels/redirect/redirect.ts';
import { showNotice, type App } from '../context/app.ts';
import { explainError } from './notices.ts';

const SIGNED = { title: 'Signed', text: 'The site gets your receipt when you go back.' };

/** The life of a tab that a site has sent here. It goes back at once, unless it has something to say. */
export async function runAfterRedirect(app: App, arrival: Arrival): Promise<void> {
  try {
    const { origin, ending, goBack } = await serveRedirect(app, arrival);
    const leave = (): void => {
      showNotice(app, { title: 'Going back to the site', text: origin });
      goBack();
    };
    const action = { label: 'Back to the site', run: leave };
    const notice = ending.type === 'unsigned' && explainError(ending.error);
    if (notice) showNotice(app, { ...notice, action });
    else if (ending.type === 'unsigned' || app.firsts.getState().markMadeAt === undefined) leave();
    else
      await import('./last-word.ts').then(
        ({ leaveAfterLastWord }) => leaveAfterLastWord(app, { ...SIGNED, action }, leave, false),
        leave,
      );
  } catch (error) {
    const notice = explainError(error);
    if (!notice) throw error;
    showNotice(app, { ...notice, action: { label: 'Go back', run: () => history.back() } });
  }
}
