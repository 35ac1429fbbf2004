import type { Arrival } from '../channels/redirect/arrival.ts';
import { serveRedirect } from '../channels/redirect/redirect.ts';
import { showNotice, type App } from '../context/app.ts';
import { explainError } from './notices.ts';

/** The life of a tab that a site has sent here. It goes back at once, unless it has something to say. */
export async function runAfterRedirect(app: App, arrival: Arrival): Promise<void> {
  try {
    const { origin, ending, goBack } = await serveRedirect(app, arrival);
    const leave = (): void => {
      showNotice(app, { title: 'Going back to the site', text: origin });
      goBack();
    };
    const notice = ending.type === 'unsigned' && explainError(ending.error);
    if (notice) showNotice(app, { ...notice, action: { label: 'Back to the site', run: leave } });
    else leave();
  } catch (error) {
    const notice = explainError(error);
    if (!notice) throw error;
    showNotice(app, { ...notice, action: { label: 'Go back', run: () => history.back() } });
  }
}
