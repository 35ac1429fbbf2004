// This script is small and comes first. It greets the site, opens the storage and fetches the language
// while the browser is still reading the rest, and it runs even in a browser that cannot read the rest.
import { greetOpener } from './app/channels/popup/opener.ts';
import { fetchLanguage } from './app/start/language/fetch-language.ts';
import { clearStandIns } from './app/start/offline/good-copy.ts';
import { takeParkedPage } from './app/start/offline/parked-page.ts';
import { createIndexedDbArchive } from './archive/indexeddb.ts';
import { POPUP_FRAGMENT } from './protocol/messages.ts';
import { OPTIONS_ID } from './protocol/options-id.ts';
import './app/start/app.css';

/** The last features to arrive in each of the oldest browsers that TINGUIN works in. */
const isNewEnough = 'isWellFormed' in String.prototype && CSS.supports('selector(:has(a))');

async function run(element: HTMLElement): Promise<void> {
  const mayRun = window.top === window && isSecureContext;
  const greeting =
    mayRun && location.hash === POPUP_FRAGMENT ? (takeParkedPage() ?? greetOpener()) : undefined;
  const archive = createIndexedDbArchive();
  // Whoever needs the storage reads it again, and tells the person if that fails.
  if (mayRun) archive.get(OPTIONS_ID).catch(() => undefined);
  const [{ start }, language] = await Promise.all([
    import('./app/start/start.tsx'),
    fetchLanguage(),
  ]);
  start(element, { archive, greeting, language });
}

addEventListener('vite:preloadError', () => void clearStandIns());

const element = document.getElementById('app');
if (!isNewEnough) document.getElementById('too-old')?.removeAttribute('hidden');
else if (element) void run(element);
