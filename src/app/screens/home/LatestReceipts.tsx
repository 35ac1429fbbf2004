import { useCallback, type ReactNode } from 'react';
import { msg, t } from '../../../protocol/language/words.ts';
import { Button, formatTime, Problem, Row } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded } from '../parts/use-work.ts';
import { loadEntries, type Entry } from '../receipts/entries.ts';

const LATEST = 3;

/** The vault must be unlocked. */
export function LatestReceipts({
  app,
  session,
  onOpen,
}: ScreenProps & { onOpen: (entry: Entry) => void }): ReactNode {
  const load = useCallback((signal: AbortSignal) => loadEntries(app.vault, signal), [app]);
  const { value, problem } = useLoaded(load, useFreshness({ app, session }));
  if (value?.items.length === 0) return null;
  return (
    <section aria-label={t('Latest receipts')}>
      <h2>{t('Latest receipts')}</h2>
      <Problem text={problem} />
      {!value && !problem && <progress aria-label={t('Opening your receipts')} />}
      <ul className="tg-list">
        {value?.items.slice(0, LATEST).map((entry) => (
          <Row key={entry.id} title={entry.title} onClick={() => onOpen(entry)}>
            <bdi dir="ltr">{entry.claims.aud}</bdi> · {formatTime(entry.claims.iat * 1000)}
          </Row>
        ))}
      </ul>
      <div>
        <Button onClick={() => app.openScreen(msg('Receipts'))}>{t('All receipts')}</Button>
      </div>
    </section>
  );
}
