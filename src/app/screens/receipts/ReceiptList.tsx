import { useCallback, useMemo, useState, type ComponentProps, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { locale, plural, t } from '../../../protocol/language/words.ts';
import { trySamplePayment } from '../home/sample-payment.ts';
import { Button, Damaged, Empty, formatTime, Labelled, Problem, Row } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded } from '../parts/use-work.ts';
import { toCsv } from './csv.ts';
import { loadEntries, search, type Entry, type Query } from './entries.ts';
import { KeptReceipt } from './KeptReceipt.tsx';

const PAGE_SIZE = 50;
const ANYTHING: Query = { text: '', site: '', from: '', to: '' };

interface SearchProps {
  entries: Entry[];
  query: Query;
  onChange: (query: Query) => void;
}

function Search({ entries, query, onChange }: SearchProps): ReactNode {
  const sites = useMemo(() => [...new Set(entries.map(({ claims }) => claims.aud))], [entries]);
  const bind = (name: keyof Query): ComponentProps<'input'> & ComponentProps<'select'> => ({
    className: 'tg-input',
    value: query[name],
    onChange: ({ target }: { target: { value: string } }) =>
      onChange({ ...query, [name]: target.value }),
  });
  return (
    <div className="tg-columns" role="search">
      <Labelled label={t('Search')}>
        {(id) => <input id={id} type="search" {...bind('text')} />}
      </Labelled>
      <Labelled label={t('Site')}>
        {(id) => (
          <select id={id} {...bind('site')}>
            <option value="">{t('All sites')}</option>
            {sites.toSorted().map((site) => (
              <option key={site} dir="ltr">
                {site}
              </option>
            ))}
          </select>
        )}
      </Labelled>
      <Labelled
        // Translators: The first day of a range of dates.
        label={t('From date')}
      >
        {(id) => <input id={id} type="date" {...bind('from')} />}
      </Labelled>
      <Labelled
        // Translators: The last day of a range of dates.
        label={t('To date')}
      >
        {(id) => <input id={id} type="date" {...bind('to')} />}
      </Labelled>
    </div>
  );
}

function Results({ found, onOpen }: { found: Entry[]; onOpen: (entry: Entry) => void }): ReactNode {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const count = plural(found.length, '{number} receipt', '{number} receipts', {
    number: found.length.toLocaleString(locale()),
  });
  return (
    <>
      <div className="tg-row">
        <p className="tg-grow" role="status">
          {found.length > 0 ? count : t('No receipt matches. Try fewer words, or other dates.')}
        </p>
        {found.length > 0 && (
          <Button onClick={() => saveFile('receipts.csv', toCsv(found), 'text/csv')}>
            {t('Export as CSV')}
          </Button>
        )}
      </div>
      <ul className="tg-list">
        {found.slice(0, limit).map((entry) => (
          <Row key={entry.id} id={entry.id} title={entry.title} onClick={() => onOpen(entry)}>
            <bdi dir="ltr">{entry.claims.aud}</bdi> · {formatTime(entry.claims.iat * 1000)}
          </Row>
        ))}
      </ul>
      {found.length > limit && (
        <Button onClick={() => setLimit(limit * 2)}>{t('Show more')}</Button>
      )}
    </>
  );
}

export function ReceiptList({ app, session }: ScreenProps): ReactNode {
  const { vault } = app;
  const load = useCallback((signal: AbortSignal) => loadEntries(vault, signal), [vault]);
  const { value, problem, reload } = useLoaded(load, useFreshness({ app, session }));
  const [query, setQuery] = useState(ANYTHING);
  const [open, setOpen] = useState<Entry>();
  const found = useMemo(() => search(value?.items ?? [], query), [value, query]);

  function close(wasDeleted: boolean): void {
    flushSync(() => setOpen(undefined));
    if (wasDeleted) reload();
    else document.getElementById(open?.id ?? '')?.focus();
  }

  if (problem) return <Problem text={problem} />;
  if (!value) return <progress aria-label={t('Opening your receipts')} />;
  return (
    <>
      {open && (
        <KeptReceipt
          app={app}
          session={session}
          entry={open}
          back={t('All receipts')}
          onClose={close}
        />
      )}
      <div className="tg-stack" hidden={open !== undefined}>
        <Damaged names={value.damaged} />
        {value.items.length === 0 ? (
          <Empty title={t('No receipts yet')}>
            <p>{t('Everything that you sign for a site will be kept here, encrypted.')}</p>
            <Button onClick={() => trySamplePayment(app)}>{t('Try a sample payment')}</Button>
          </Empty>
        ) : (
          <>
            <Search entries={value.items} query={query} onChange={setQuery} />
            <Results found={found} onOpen={setOpen} />
          </>
        )}
        <p className="tg-hint">
          {t(
            'Receipts stay in this browser. A passkey does not bring them to another device, but a backup does.',
          )}
        </p>
      </div>
    </>
  );
}
