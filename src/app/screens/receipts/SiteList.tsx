import { useCallback, type ReactNode } from 'react';
import { visibleLine } from '../../../protocol/text/visible-text.ts';
import { listSites, setBlocked, switchSiteKey } from '../../../vault/sites/index.ts';
import { Button, Damaged, Empty, Facts, formatTime, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import { askToDeleteDamaged, askToForget, askToUnseal, block } from './site-actions.ts';

const LOST = 'Not in this browser any more. A backup or its passkey brings it back.';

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
            Forget the damaged records…
          </Button>
        </div>
      )}
      {value?.items.length === 0 && (
        <Empty title="No sites yet">
          <p>
            A site appears here when you first sign something for it. Each gets a key of its own.
          </p>
        </Empty>
      )}
      {value?.items.map(
        ({ origin, isKnown, fingerprint, lastUsedAt, hasOtherKey, isBlocked, seal }) => (
          <section key={origin} className="tg-card" aria-label={origin}>
            <div className="tg-row">
              <h2 translate="no">{origin}</h2>
              {isBlocked && <span className="tg-badge">Blocked</span>}
            </div>
            <Facts
              facts={{
                Key: fingerprint ? (
                  <span className="tg-code">{fingerprint}</span>
                ) : isKnown ? (
                  LOST
                ) : (
                  'None'
                ),
                'Last used': lastUsedAt && formatTime(lastUsedAt),
                'Its server': seal && (
                  <>
                    {seal.caDN
                      ? `Certified by ${visibleLine(seal.caDN)}`
                      : seal.isPublished
                        ? 'The site has published its key'
                        : 'You accepted its key'}
                    <br />
                    <span className="tg-code">{seal.keyId}</span>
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
                {isBlocked ? 'Unblock' : 'Block'}
              </Button>
              {hasOtherKey && (
                <Button onClick={() => change(() => switchSiteKey(vault, origin))}>
                  Use its other key
                </Button>
              )}
              {seal && (
                <Button onClick={() => change(() => askToUnseal(app, origin, session.signal))}>
                  Reset sealing…
                </Button>
              )}
              {isKnown && (
                <Button onClick={() => change(() => askToForget(app, origin, session.signal))}>
                  Forget…
                </Button>
              )}
            </div>
          </section>
        ),
      )}
    </>
  );
}
