import { msg, t } from '../../../protocol/language/words.ts';
import { trustedScriptUrl } from '../../../protocol/script-url.ts';
import { showNotice, type App } from '../../context/app.ts';

/** The offline copy is delayed, so that its downloads do not slow the first request. */
const COPY_AFTER_MS = 1000;

const MISSING = msg(
  'TINGUIN may have been updated, or you may be offline. Reload this window, or ask the site again.',
);

/** Has the browser keep the app for offline use, and says so when a part of it cannot be had. */
export function keepOffline(app: App): void {
  addEventListener('vite:preloadError', () => {
    app.manager.options.store.setState({ notice: `${t('A part did not load.')} ${t(MISSING)}` });
    showNotice(app, { title: t('TINGUIN cannot go on'), text: MISSING, isFinal: true });
  });
  if (!('serviceWorker' in navigator) || !import.meta.env.PROD) return;
  setTimeout(() => {
    // A failure is ignored: without the service worker, TINGUIN still works online.
    navigator.serviceWorker
      .register(trustedScriptUrl('tinguin-offline', 'sw.js'))
      .catch(() => undefined);
  }, COPY_AFTER_MS);
}
