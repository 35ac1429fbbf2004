import type { ReactNode } from 'react';
import type { ScreenName } from '../../context/app.ts';
import { Button, Row } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { startTour } from '../tour/tour.ts';
import { trySamplePayment } from './sample-payment.ts';
import { VaultCard } from './VaultCard.tsx';
import './home.css';

const PLACES: Record<Exclude<ScreenName, 'Home'>, string> = {
  Receipts: "What you signed, the sites that know you, and a check for anyone's receipt",
  Keys: 'Make, import and export keys, and sign or verify a text or a file',
  Files: 'Encrypt and decrypt files and folders, in a format that opens without TINGUIN too',
  Certificates: 'Have an authority confirm your name, so that a receipt can say who signed',
  Users: 'Share this browser, with separate keys and permissions for each person',
  Settings: 'Backup, passkeys, password, security mark and idle time',
};

export function HomeScreen({ app, session }: ScreenProps): ReactNode {
  return (
    <div className="tg-home">
      <div>
        <h2>A window that sites cannot read or draw in</h2>
        <p>
          When a site wants your word on something, it opens TINGUIN. You read the request here and
          approve it, and the site gets a signed receipt of exactly what you saw. Your keys stay
          with you, behind your passkey or password.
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
          <Button primary onClick={() => trySamplePayment(app)}>
            Try a sample payment
          </Button>
          <Button onClick={() => startTour(app.manager)}>Take the tour</Button>
        </div>
      </section>
      <ul className="tg-list">
        {Object.entries(PLACES).map(([name, about]) => (
          <Row key={name} title={name} onClick={() => app.openScreen(name as ScreenName)}>
            {about}
          </Row>
        ))}
      </ul>
      <section>
        <h3>Before you unlock</h3>
        <p>
          Check that the address bar says <b translate="no">{location.host}</b>, and that your own
          phrase and colour are at the top. A site can imitate this window, but it never learns your
          mark.
        </p>
      </section>
    </div>
  );
}
