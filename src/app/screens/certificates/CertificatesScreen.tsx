import { useCallback, useEffect, useMemo, useState, type ReactNode } from 'react';
import type { StoredCertificate } from '../../../certificates/certificate-store.ts';
import { certificateManOver } from '../../../certificates/certificateman.ts';
import { whyNotForReceipts } from '../../../certificates/for-receipts.ts';
import { certificateDialogs } from '../../prompts/certificate-dialogs.ts';
import { Damaged, Pages, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { lockedEnglishScreen, useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { AuthoritiesPage } from './AuthoritiesPage.tsx';
import { CertificateView } from './CertificateView.tsx';
import { loadHoldings } from './holdings.ts';
import { OperatorPage } from './OperatorPage.tsx';
import { OwnPage } from './OwnPage.tsx';
import { SearchPage } from './SearchPage.tsx';

const PAGES = ['In my vault', 'Authorities', 'Search', 'Operator'] as const;

function Certificates({ app, session }: ScreenProps): ReactNode {
  const context = useMemo(
    () => ({ app, session, man: certificateManOver(app.vault) }),
    [app, session],
  );
  const [run, failure] = useWork();
  useEffect(
    () => run(() => context.man.init({ prompts: certificateDialogs(app.manager) })),
    [run, context, app],
  );
  const { value: holdings, problem } = useLoaded(
    useCallback(() => loadHoldings(context.man), [context]),
    useFreshness(context),
  );
  const [page, setPage] = useState<(typeof PAGES)[number]>('In my vault');
  const [shown, onShow] = useState<StoredCertificate>();
  if (!holdings) return <Problem text={problem} />;

  const props = { context, holdings, onShow };
  const stored = holdings.certificates.find(
    ({ fingerprint }) => fingerprint === shown?.fingerprint,
  );
  const pages = {
    'In my vault': <OwnPage {...props} />,
    Authorities: <AuthoritiesPage {...props} onRegistered={() => setPage('In my vault')} />,
    Search: <SearchPage {...props} />,
    Operator: <OperatorPage {...props} />,
  };
  return (
    <>
      {shown ? (
        <CertificateView
          key={shown.fingerprint}
          {...props}
          certificate={stored ?? shown}
          isStored={Boolean(stored)}
          registration={holdings.registrations.find(
            ({ keyId, serialNo }) =>
              keyId === shown.keyId && serialNo === shown.subject.serialNumber,
          )}
          whyNotForReceipts={whyNotForReceipts(stored ?? shown, holdings.receiptKeys)}
          isOwn={holdings.ownKeys.has(shown.keyId)}
        />
      ) : (
        <Pages names={PAGES} current={page} onPick={setPage} />
      )}
      <Problem text={failure} />
      <Damaged names={holdings.damaged} />
      {PAGES.map((name) => (
        <div key={name} className="tg-stack" hidden={name !== page || Boolean(shown)}>
          {pages[name]}
        </div>
      ))}
    </>
  );
}

export const CertificatesScreen = lockedEnglishScreen('your certificates', Certificates);
