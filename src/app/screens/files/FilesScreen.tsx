import { useCallback, useEffect, useMemo, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { FileKeys } from '../../../files/file-keys.ts';
import { Damaged, Pages, Problem } from '../parts/controls.tsx';
import { English } from '../parts/English.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded } from '../parts/use-work.ts';
import { DecryptPage } from './DecryptPage.tsx';
import { EncryptPage } from './EncryptPage.tsx';
import { FileKeysPage } from './FileKeysPage.tsx';
import { KeysNote } from './KeysNote.tsx';
import { OpenSetPage } from './OpenSetPage.tsx';

const PAGES = ['Encrypt', 'Decrypt', 'New set', 'Open set', 'File keys'] as const;

function Files({ app, session }: ScreenProps): ReactNode {
  const [page, setPage] = useState<(typeof PAGES)[number]>('Encrypt');
  const hasKeys = useStore(app.vault.state, ({ status }) => status === 'unlocked');
  const names = PAGES.filter((name) => hasKeys || name !== 'File keys');
  const context = useMemo(() => ({ app, session, keys: new FileKeys(app) }), [app, session]);
  const { value, problem } = useLoaded(
    useCallback(
      async () => (hasKeys ? context.keys.list() : { keys: [], damaged: [] }),
      [context, hasKeys],
    ),
    useFreshness(context),
  );
  const known = value?.keys ?? [];
  const pages = {
    Encrypt: <EncryptPage context={context} known={known} hasKeys={hasKeys} asSet={false} />,
    Decrypt: <DecryptPage context={context} />,
    'New set': <EncryptPage context={context} known={known} hasKeys={hasKeys} asSet />,
    'Open set': <OpenSetPage context={context} />,
    'File keys': <FileKeysPage context={context} known={known} />,
  };
  return (
    <>
      <Pages names={names} current={page} onPick={setPage} />
      {!hasKeys && <KeysNote app={app} session={session} />}
      <Problem text={problem} />
      <Damaged names={value?.damaged ?? []} />
      {/* Every page stays, so that a look at another loses no choice or result. */}
      {value &&
        names.map((name) => (
          <div key={name} className="tg-stack" hidden={name !== page}>
            {pages[name]}
          </div>
        ))}
    </>
  );
}

/** It works with no vault. Locking starts it afresh, which drops the keys' names and what they opened. */
export function FilesScreen(props: ScreenProps): ReactNode {
  const { state } = props.app.vault;
  const [locks, setLocks] = useState(0);
  useEffect(
    () =>
      state.subscribe(({ status }, before) => {
        if (before.status === 'unlocked' && status !== 'unlocked') setLocks((count) => count + 1);
      }),
    [state],
  );
  return (
    <English>
      <div className="tg-screen tg-stack">
        <Files key={locks} {...props} />
      </div>
    </English>
  );
}
