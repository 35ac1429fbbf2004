import { useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { msg, t } from '../../../protocol/language/words.ts';
import type { ScreenName } from '../../context/app.ts';
import { Button, Row } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import type { Entry } from '../receipts/entries.ts';
import { KeptReceipt } from '../receipts/KeptReceipt.tsx';
import { startTour } from '../tour/tour.ts';
import { LatestReceipts } from './LatestReceipts.tsx';
import { trySamplePayment } from './sample-payment.ts';
import { VaultCard } from './VaultCard.tsx';
import './home.css';

const PLACES: [name: ScreenName, about: string][] = [
  [
    msg('Receipts'),
    msg("What you signed, the sites that know you, and a check for anyone's receipt"),
  ],
  [msg('Keys'), msg('Make, import and export keys, and sign or verify a text or a file')],
  [
    msg('Files'),
    msg('Encrypt and decrypt files and folders, in a format that opens without TINGUIN too'),
  ],
  [
    msg('Certificates'),
    msg('Have an authority confirm your name, so that a receipt can say who signed'),
  ],
  [msg('Users'), msg('Share this browser, with separate keys and permissions for each person')],
  [msg('Settings'), msg('Backup, passkeys, password, security mark and idle time')],
  [
    msg('Preview a request'),
    msg('For authors: see a document or form as a person would, and what is signed'),
  ],
];

function Introduction(): ReactNode {
  return (
    <div className="tg-introduction">
      <h2>{t('A window that sites cannot read or draw in')}</h2>
      <p>
        {t(
          'When a site wants your word on something, it opens TINGUIN. You read the request here and approve it, and the site gets a signed receipt of exactly what you saw. Your keys stay with you, behind your passkey or password.',
        )}
      </p>
    </div>
  );
}

/** A newcomer first reads what TINGUIN is. A person with a vault first sees what they signed. */
export function HomeScreen({ app, session }: ScreenProps): ReactNode {
  const status = useStore(app.vault.state, (state) => state.status);
  const [open, setOpen] = useState<Entry>();
  if (open && status !== 'unlocked') setOpen(undefined);
  if (open) {
    return (
      <div className="tg-screen tg-stack">
        <KeptReceipt
          app={app}
          session={session}
          entry={open}
          back={t('Home')}
          onClose={() => setOpen(undefined)}
        />
      </div>
    );
  }
  return (
    <div className="tg-home">
      {status === 'absent' && <Introduction />}
      {status === 'unlocked' && <LatestReceipts app={app} session={session} onOpen={setOpen} />}
      <VaultCard app={app} session={session} />
      <section className="tg-card">
        <h2>{t('Try it')}</h2>
        <p>
          {t(
            'See what a shop would ask you, and the receipt that it would get. No money moves. The tour shows every kind of window.',
          )}
        </p>
        <div className="tg-row">
          <Button primary onClick={() => trySamplePayment(app)}>
            {t('Try a sample payment')}
          </Button>
          <Button onClick={() => startTour(app.manager)}>{t('Take the tour')}</Button>
        </div>
      </section>
      <ul className="tg-list">
        {PLACES.map(([name, about]) => (
          <Row key={name} title={t(name)} onClick={() => app.openScreen(name)}>
            {t(about)}
          </Row>
        ))}
      </ul>
      {status !== 'absent' && <Introduction />}
      <section>
        <h2>{t('Before you unlock')}</h2>
        <p>
          {t(
            'Check that the address bar says {host}, and that your own phrase and colour are at the top. A site can imitate this window, but it never learns your mark.',
            { host: location.host },
          )}
        </p>
      </section>
    </div>
  );
}
