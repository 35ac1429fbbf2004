// This script is small and comes first, so that it runs even in a browser that cannot read the rest.
import { fetchLanguage } from './app/start/language/fetch-language.ts';
import { clearStandIns } from './app/start/offline/good-copy.ts';
import './app/start/app.css';

/** The last features to arrive in each of the oldest browsers that TINGUIN works in. */
const isNewEnough = 'isWellFormed' in String.prototype && CSS.supports('selector(:has(a))');

addEventListener('vite:preloadError', () => void clearStandIns());

const element = document.getElementById('app');
if (!isNewEnough) document.getElementById('too-old')?.removeAttribute('hidden');
else if (element)
  void Promise.all([import('./app/start/start.tsx'), fetchLanguage()]).then(
    ([{ start }, language]) => start(element, language),
  );
