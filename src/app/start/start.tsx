import { createRoot } from 'react-dom/client';
import type { Archive } from '../../archive/archive.ts';
import { explain } from '../../protocol/language/problems.ts';
import { type Translator } from '../../protocol/language/translator.ts';
import { msg, t } from '../../protocol/language/words.ts';
import { POPUP_FRAGMENT } from '../../protocol/messages.ts';
import { type Greeting } from '../channels/popup/opener.ts';
import { takeArrival } from '../channels/redirect/arrival.ts';
import { createApp, showNotice, type App } from '../context/app.ts';
import { AppView, Refusal } from './AppView.tsx';
import { offerLanguages, applyLanguage } from './language/apply-language.ts';
import { keepOffline } from './offline/keep-offline.ts';
import { isOutdated } from './offline/outdated.ts';
import { runAsPopup } from './popup-window.ts';
import { runAfterRedirect } from './redirect-window.ts';
import { addVaultMenu, openScreen } from './screens.tsx';
import { keepStatusFresh } from './status-line.ts';

const FIRST_WINDOW_MS = 100;
const HOME = msg('Home');

/** TINGUIN runs only where no other page, and no one on the network, can change what it shows. */
function refusalToRun(): string | undefined {
  if (window.top !== window) {
    return t('TINGUIN does not run inside another page, because that page could draw over it.');
  }
  if (!isSecureContext) return t('TINGUIN runs only over HTTPS, or on localhost.');
  return undefined;
}

function watchVault({ vault }: App): void {
  // A failure is ignored here. Code that needs the vault reads it again and reports the error.
  const refresh = (): void => void vault.refresh().catch(() => undefined);
  refresh();
  addEventListener('focus', refresh);
  // Only the person's input postpones the idle lock. `click` and `input` are included because
  // assistive technology may send no pointer or key event.
  for (const type of ['pointerdown', 'keydown', 'click', 'input'])
    addEventListener(type, () => vault.touch(), true);
}

/** The window was opened by a site, reached by its redirect, or opened by the person. */
async function serve(app: App, greeting: Greeting | undefined): Promise<void> {
  if (location.hash === POPUP_FRAGMENT) return runAsPopup(app, greeting);
  // A page that opened this one has no business with it.
  window.opener = null;
  const arrival = takeArrival();
  if (arrival) return runAfterRedirect(app, arrival);
  showNotice(app, {
    title: t('Nothing is open'),
    text: t('The menu leads to your receipts and keys.'),
    action: { label: t('Home'), run: () => openScreen(app, HOME) },
  });
  openScreen(app, HOME);
  if (await app.vault.refresh().then(() => false, isOutdated)) location.reload();
}

/** Waits briefly for the first request, so that the waiting notices do not flash up before it. */
function firstWindow({ manager }: App): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, FIRST_WINDOW_MS);
    const stop = manager.store.subscribe(({ front }) => {
      if (!front) return;
      stop();
      front.store.subscribe(({ windows }) => windows.length > 0 && resolve());
    });
  });
}

/** What the entry script prepared while this code was loading. */
interface Begun {
  archive: Archive;
  greeting: Greeting | undefined;
  language: Translator;
}

export function start(element: HTMLElement, { archive, greeting, language }: Begun): void {
  applyLanguage(language);
  const root = createRoot(element);
  const refusal = refusalToRun();
  if (refusal) return root.render(<Refusal reason={refusal} />);

  const app: App = createApp(archive, (name) => openScreen(app, name));
  watchVault(app);
  keepStatusFresh(app.manager);
  keepOffline(app);
  addVaultMenu(app);
  offerLanguages(app.manager);
  serve(app, greeting).catch((error: unknown) =>
    showNotice(app, { title: t('TINGUIN did not load'), text: explain(error) }),
  );
  const draw = (): void => root.render(<AppView app={app} />);
  if (location.hash === POPUP_FRAGMENT) void firstWindow(app).then(draw);
  else draw();
}
