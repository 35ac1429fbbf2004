import { useCallback, type ReactNode } from 'react';
import { msg, t } from '../../../protocol/language/words.ts';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { listSites, setBlocked, switchSiteKey } from '../../../vault/sites/index.ts';
import { Button, Damaged, Empty, Facts, formatTime, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToDeleteDamaged, askToForget, askToUnseal, block } from './site-actions.ts';

const LOST = msg('Not in this browser any more. A backup or its passkey brings it back.');

export function SiteList({ app, session }: ScreenProps): ReactNode {
  const { vault } = app;
  const load = useCallback(() => listSites(vault), [vault]);
  const { value, problem: failure, reload } = useLoaded(load, useFreshness({ app, session }));
  const [run, problem] = useWork();
  const damaged = value?.damaged ?? [];
  const change = (work: () => Promise<void>): void => run(() => work().then(reload));

  return (
    <>
      <Problem text={problem ?? failure} />
      <Damaged names={damaged} />
      {damaged.length > 0 && (
        <div>
          <Button onClick={() => change(() => askToDeleteDamaged(app, damaged, session.signal))}>
            {t('Forget the damaged records…')}
          </Button>
        </div>
      )}
      {value?.items.length === 0 && (
        <Empty title={t('No sites yet')}>
          <p>
            {t(
              'A site appears here when you first sign something for it. Each gets a key of its own.',
            )}
          </p>
        </Empty>
      )}
      {value?.items.map(
        ({ origin, isKnown, fingerprint, lastUsedAt, hasOtherKey, isBlocked, seal }) => (
          <section key={origin} className="tg-card" aria-label={origin}>
            <div className="tg-row">
              <h2 translate="no">
                <bdi dir="ltr">{origin}</bdi>
              </h2>
              {isBlocked && <span className="tg-badge">{t('Blocked')}</span>}
            </div>
            <Facts
              facts={{
                [msg('Key')]: fingerprint ? (
                  <bdi dir="ltr" className="tg-code">
                    {fingerprint}
                  </bdi>
                ) : isKnown ? (
                  t(LOST)
                ) : (
                  // Translators: The site has no key.
                  t('None')
                ),
                [msg('Last used')]: lastUsedAt && formatTime(lastUsedAt),
                [msg('Its server')]: seal && (
                  <>
                    {seal.caDN
                      ? t('Certified by {authority}', { authority: visibleLine(seal.caDN) })
                      : seal.isPublished
                        ? t('The site has published its key')
                        : t('You accepted its key')}
                    <br />
                    <bdi dir="ltr" className="tg-code">
                      {seal.keyId}
                    </bdi>
                  </>
                ),
              }}
            />
            <div className="tg-row">
              <Button
                onClick={() =>
                  change(() => (isBlocked ? setBlocked(vault, origin, false) : block(app, origin)))
                }
              >
                {isBlocked ? t('Unblock') : t('Block')}
              </Button>
              {hasOtherKey && (
                <Button onClick={() => change(() => switchSiteKey(vault, origin))}>
                  {t('Use its other key')}
                </Button>
              )}
              {seal && (
                <Button onClick={() => change(() => askToUnseal(app, origin, session.signal))}>
                  {t('Reset sealing…')}
                </Button>
              )}
              {isKnown && (
                <Button onClick={() => change(() => askToForget(app, origin, session.signal))}>
                  {t('Forget…')}
                </Button>
              )}
            </div>
          </section>
        ),
      )}
    </>
  );
}
