import { useState, type ReactNode } from 'react';
import type { Registration } from '../../../certificates/certificate-store.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { nameOf } from '../../prompts/certificate-words.ts';
import { Button, Empty, Problem, StaysHere } from '../parts/controls.tsx';
import { Check } from '../parts/fields.tsx';
import { ListHead } from '../parts/ListHead.tsx';
import { saveFile } from '../parts/save-file.ts';
import { CertificateRow } from './CertificateView.tsx';
import type { PageProps } from './holdings.ts';
import { importFile } from './import-file.ts';
import { askForAuthority, askToFetch, askToRegister } from './prompts.ts';
import { useWaiting } from './use-waiting.ts';

const STATES = {
  unsent: 'The authority has not got it yet. What you filled in is kept.',
  pending: "It waits for the authority's operator.",
  approved: 'It is approved.',
  rejected: 'It was rejected.',
  revoked: 'It was revoked.',
};

function RegistrationCard({
  context,
  registration,
  onShow,
}: PageProps & { registration: Registration }): ReactNode {
  const { man } = context;
  const { state, note, fields, serialNo, keyId } = registration;
  const [run, problem] = useWaiting(context);
  const refresh = async (): Promise<void> =>
    context.app.manager.setStatusText(
      `Registration ${serialNo}: ${STATES[await man.checkRegistrationStatus(registration)]}`,
    );
  return (
    <section className="tg-card" aria-label={`Registration ${serialNo}`}>
      <h3 dir="auto">{visibleLine(fields.name ?? '')}</h3>
      <p>
        {STATES[state]} {note && <q>{visibleLine(note)}</q>}
      </p>
      <p className="tg-hint">
        Registration {serialNo}, for the key <span className="tg-code">{keyId}</span>
      </p>
      <Problem text={problem} />
      <div className="tg-row">
        {state === 'approved' && (
          <Button
            primary
            onClick={() => run(async () => onShow(await askToFetch(context, registration)))}
          >
            Get certificate…
          </Button>
        )}
        {(state === 'unsent' || state === 'pending') && (
          <Button onClick={() => run(refresh)}>
            {state === 'unsent' ? 'Send again' : 'Check status'}
          </Button>
        )}
        {state !== 'approved' && (
          <Button onClick={() => run(() => man.removeRegistration(registration))}>Discard</Button>
        )}
      </div>
    </section>
  );
}

export function OwnPage(props: PageProps): ReactNode {
  const { context, holdings, onShow } = props;
  const { authorities, certificates, ownKeys, preferences } = holdings;
  const [run, problem] = useWaiting(context);
  const [removesExpired, setRemovesExpired] = useState(preferences.removeExpired);
  const open = holdings.registrations.filter(({ isUsed }) => !isUsed);
  const reachable = authorities.filter(({ url }) => url);

  async function store(file: File): Promise<void> {
    const [first, second] = await importFile(context, file);
    if (first && !second) onShow(first);
  }

  return (
    <>
      <ListHead
        dropLabel="Drop or paste certificates here: PEM, DER, a bundle, or a .p12 or .pfx file"
        run={run}
        onImport={store}
      >
        {reachable.length === 0 && (
          <Button primary onClick={() => run(() => askForAuthority(context, authorities))}>
            Add an authority…
          </Button>
        )}
        {reachable.map((authority) => (
          <Button
            key={authority.fingerprint}
            primary={open.length === 0}
            onClick={() => run(() => askToRegister(context, authority, 'person'))}
          >
            {reachable.length > 1 ? `Register with ${nameOf(authority)}…` : 'Register…'}
          </Button>
        ))}
      </ListHead>
      <Problem text={problem} />
      {open.map((each) => (
        <RegistrationCard key={each.serialNo} {...props} registration={each} />
      ))}
      {certificates.length + open.length === 0 && (
        <Empty title="No certificates yet">
          <p>
            A certificate lets you prove your name to a site that asks for it.{' '}
            {reachable.length === 0
              ? 'Add an authority, and register with it.'
              : 'Register to get one.'}
          </p>
        </Empty>
      )}
      <ul className="tg-list">
        {certificates.map((each) => (
          <CertificateRow
            key={each.fingerprint}
            certificate={each}
            isOwn={ownKeys.has(each.keyId)}
            onClick={() => onShow(each)}
          />
        ))}
      </ul>
      <StaysHere what="Certificates and their keys" />
      {certificates.length > 0 && (
        <>
          <Check
            label="Remove certificates once they have expired"
            value={removesExpired}
            onChange={(removeExpired) => {
              setRemovesExpired(removeExpired);
              run(() => context.man.buildPrefs({ removeExpired }));
            }}
          />
          <div className="tg-links">
            <button
              type="button"
              onClick={() =>
                saveFile('certificates.pem', certificates.map(({ pem }) => pem).join(''))
              }
            >
              Save all as a bundle
            </button>
          </div>
        </>
      )}
    </>
  );
}
