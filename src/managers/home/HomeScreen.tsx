import { useEffect, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { hasCode, messageOf } from '../../protocol/errors.ts';
import type { TinguinSession } from '../../tinguin/session.ts';
import type { App } from '../app/app.ts';
import { startTour } from '../tour/tour.ts';
import { lossWarning } from '../unlock/persistence.ts';
import { unlock } from '../unlock/unlock.ts';
import { trySamplePayment } from './sample-payment.ts';
import './home.css';

interface HomeProps {
  app: App;
  session: TinguinSession;
}

const STATES = {
  unread: ['Your vault could not be read yet.', 'Try again'],
  absent: ['You have no vault in this browser yet. Setting one up takes a minute.', 'Set up now'],
  locked: ['Your keys are locked. Your password opens them.', 'Enter password'],
  unlocked: ['Your keys are unlocked. They lock after 5 idle minutes.', 'Lock now'],
} as const;

function usePersisted(status: string): boolean | undefined {
  const [persisted, setPersisted] = useState<boolean>();
  useEffect(() => {
    navigator.storage.persisted().then(setPersisted, () => undefined);
  }, [status]);
  return persisted;
}

function VaultCard({ app, session }: HomeProps): ReactNode {
  const { vault } = app.cryptoMan;
  const { status, mark } = useStore(vault.state);
  const [problem, setProblem] = useState<string>();
  const persisted = usePersisted(status);
  const [words, action] = STATES[status];
  const warning = status === 'absent' && lossWarning();

  function report(error: unknown): void {
    if (!hasCode(error, 'declined', 'closed')) setProblem(messageOf(error));
  }
  useEffect(() => void vault.refresh().catch(report), [vault]);

  function act(): void {
    setProblem(undefined);
    if (status === 'unlocked') vault.lock();
    else unlock(app, { signal: session.signal }).catch(report);
  }

  return (
    <section className="tg-card">
      <h3>Your vault</h3>
      <p>{words}</p>
      {warning && <p className="tg-note">{warning}</p>}
      {mark && persisted === false && (
        <p className="tg-hint">
          This browser has not promised to keep the vault. It may delete it when space is short, or
          after long disuse.
        </p>
      )}
      {problem && (
        <p className="tg-error" role="alert">
          {problem}
        </p>
      )}
      <div className="tg-row">
        <button type="button" className="tg-button" onClick={act}>
          {action}
        </button>
      </div>
    </section>
  );
}

export function HomeScreen({ app, session }: HomeProps): ReactNode {
  return (
    <div className="tg-home">
      <div>
        <h2>A window that sites cannot read or draw in</h2>
        <p>
          When a site wants your word on something, it opens TINGUIN. You read the request here and
          approve it, and the site gets a signed receipt of exactly what you saw. Your keys stay in
          this browser, behind your password.
        </p>
      </div>
      <VaultCard app={app} session={session} />
      <section className="tg-card">
        <h3>Try it</h3>
        <p>
          See what a shop would ask you, and the receipt that it would get. No money moves. The tour
          shows every kind of window.
        </p>
        <div className="tg-row">
          <button
            type="button"
            className="tg-button tg-primary"
            onClick={() => trySamplePayment(app)}
          >
            Try a sample payment
          </button>
          <button type="button" className="tg-button" onClick={() => startTour(app.manager)}>
            Take the tour
          </button>
        </div>
      </section>
      <section>
        <h3>Before you type your password</h3>
        <p>
          Check that the address bar says <b translate="no">{location.host}</b>, and that your own
          phrase and colour are at the top. A site can imitate this window, but it never learns your
          mark.
        </p>
      </section>
    </div>
  );
}
