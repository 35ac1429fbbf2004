import { useCallback, type ReactNode } from 'react';
import { t } from '../../../protocol/language/words.ts';
import { listSites } from '../../../vault/sites/index.ts';
import { Button, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToRetireKeys } from './prompts.ts';

/** Which sites still know the person by an older key, and the way to retire the present ones. */
export function SiteKeysCard(props: ScreenProps): ReactNode {
  const { app, session } = props;
  const [run, problem] = useWork();
  const sites = useLoaded(
    useCallback(() => listSites(app.vault), [app]),
    useFreshness(props),
  );
  const behind = sites.value?.items.filter(({ awaitsHandOver }) => awaitsHandOver) ?? [];
  return (
    <section className="tg-card" aria-label={t('Keys for sites')}>
      <h2>{t('Keys for sites')}</h2>
      {behind.length === 0 ? (
        <p>{t('Each site knows you by a key of its own. None is left on an older key.')}</p>
      ) : (
        <>
          <p>
            {t(
              'These sites still know you by an older key. Each is told your new key whenever you sign there, and leaves this list once it uses it.',
            )}
          </p>
          <ul className="tg-list" translate="no">
            {behind.map(({ origin }) => (
              <li key={origin} className="tg-line">
                <bdi dir="ltr">{origin}</bdi>
              </li>
            ))}
          </ul>
        </>
      )}
      <Problem text={problem ?? sites.problem} />
      <div className="tg-row">
        <Button onClick={() => run(() => askToRetireKeys(app, session.signal))}>
          {t('My backup was stolen…')}
        </Button>
      </div>
    </section>
  );
}
