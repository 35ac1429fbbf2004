import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { FileKeys } from '../../../files/file-keys.ts';
import { Damaged, Pages, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { lockedEnglishScreen, useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded } from '../parts/use-work.ts';
import { DecryptPage } from './DecryptPage.tsx';
import { EncryptPage } from './EncryptPage.tsx';
import { FileKeysPage } from './FileKeysPage.tsx';
import { OpenSetPage } from './OpenSetPage.tsx';

const PAGES = ['Encrypt', 'Decrypt', 'New set', 'Open set', 'File keys'] as const;

function Files({ app, session }: ScreenProps): ReactNode {
  const [page, setPage] = useState<(typeof PAGES)[number]>('Encrypt');
  const context = useMemo(() => ({ app, session, keys: new FileKeys(app) }), [app, session]);
  const { value, problem } = useLoaded(
    useCallback(() => context.keys.list(), [context]),
    useFreshness(context),
  );
  const known = value?.keys ?? [];
  const pages = {
    Encrypt: <EncryptPage context={context} known={known} asSet={false} />,
    Decrypt: <DecryptPage context={context} />,
    'New set': <EncryptPage context={context} known={known} asSet />,
    'Open set': <OpenSetPage context={context} />,
    'File keys': <FileKeysPage context={context} known={known} />,
  };
  return (
    <>
      <Pages names={PAGES} current={page} onPick={setPage} />
      <Problem text={problem} />
      <Damaged names={value?.damaged ?? []} />
      {/* Every page stays, so that a look at another loses no choice or result. */}
      {value &&
        PAGES.map((name) => (
          <div key={name} className="tg-stack" hidden={name !== page}>
            {pages[name]}
          </div>
        ))}
    </>
  );
}

export const FilesScreen = lockedEnglishScreen('your keys for files', Files);
