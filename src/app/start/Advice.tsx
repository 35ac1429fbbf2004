import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { msg, t } from '../../protocol/language/words.ts';
import { Mark } from '../../ui/chrome/Mark.tsx';
import { Icon } from '../../ui/Icon.tsx';
import type { App, AppNotice } from '../context/app.ts';

const ABOUT_THE_MARK = msg('TINGUIN always shows it at the top. A fake window cannot.');

/** Introduces a new mark while the person goes on with something else. */
export function MarkBanner({ app }: { app: App }): ReactNode {
  const isNew = useStore(app.firsts, ({ markMadeAt }) => markMadeAt !== undefined);
  const isBusy = useStore(app.manager.store, ({ sessions }) => sessions.length > 0);
  if (!isNew || !isBusy) return null;
  return (
    <div className="tg-banner tg-mark-banner" role="status">
      <p>
        <b>{t('Above is your security mark.')}</b> {t(ABOUT_THE_MARK)}
      </p>
      <button
        type="button"
        className="tg-icon-button"
        aria-label={t('Dismiss')}
        onClick={() => app.firsts.setState({ markMadeAt: undefined })}
      >
        <Icon name="close" />
      </button>
    </div>
  );
}

/**
 * Extra sections of the closing notice, each shown only once: the new security mark, and the offer
 * to back up the keys.
 */
export function Advice({
  app,
  notice: { showsMark, offer },
}: {
  app: App;
  notice: AppNotice;
}): ReactNode {
  const mark = useStore(app.vault.state, (state) => state.mark);
  return (
    <>
      {showsMark && mark && (
        <section className="tg-advice">
          <h3>{t('This is your security mark')}</h3>
          <Mark mark={mark} />
          <p>{t(ABOUT_THE_MARK)}</p>
        </section>
      )}
      {offer && (
        <section className="tg-advice">
          <h3>{t('Keep your keys safe')}</h3>
          <p>{offer.text}</p>
          <div className="tg-row">
            {offer.actions.map(({ label, run }, i) => (
              <button
                key={label}
                type="button"
                className={i === 0 ? 'tg-button tg-primary' : 'tg-button'}
                onClick={run}
              >
                {label}
              </button>
            ))}
          </div>
        </section>
      )}
    </>
  );
}

export function RemarkBanner({ app }: { app: App }): ReactNode {
  const remark = useStore(app.remark);
  return (
    remark && (
      <div className="tg-banner" role="alert">
        <p>{remark}</p>
      </div>
    )
  );
}
