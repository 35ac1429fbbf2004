import type { ComponentType, ReactNode } from 'react';
import { useStore } from 'zustand';
import { msg } from '../../../protocol/language/words.ts';
import { unlock } from '../../prompts/unlock.ts';
import { English, useWords } from './English.tsx';
import { Button, Empty, Problem } from './controls.tsx';
import type { ScreenProps } from './screen-props.ts';
import { useWork } from './use-work.ts';

/** Messages that say what is behind the lock. */
export interface LockWords {
  absent: string;
  locked: string;
  /** Why the prompt asks. */
  purpose: string;
}

interface UnlockedProps extends ScreenProps {
  words: LockWords;
  children: ReactNode;
}

/** A message, to be passed to `t`. */
export const unlockLabel = (hasPasskey = false): string =>
  hasPasskey ? msg('Unlock now') : msg('Enter password');

/** Draws its children only while the keys are unlocked, so that locking drops what they hold. */
export function Unlocked({ app, session, words, children }: UnlockedProps): ReactNode {
  const { t } = useWords();
  const { status, hasPasskey } = useStore(app.vault.state);
  const [run, problem] = useWork();
  if (status === 'unlocked') return children;
  const isAbsent = status === 'absent';
  const ask = (): Promise<void> =>
    unlock(app, { signal: session.signal, purpose: t(words.purpose) });
  return (
    <Empty title={isAbsent ? t('You have no vault yet') : t('Your keys are locked')}>
      <p>{t(isAbsent ? words.absent : words.locked)}</p>
      <Problem text={problem} />
      <Button primary onClick={() => run(ask)}>
        {isAbsent ? t('Set up now') : t(unlockLabel(hasPasskey))}
      </Button>
    </Empty>
  );
}

/** Changes when a screen's lists may be out of date: the person is back, or the vault has changed. */
export function useFreshness({ app, session }: ScreenProps): string {
  return `${useStore(session.store, ({ visits }) => visits)} ${useStore(app.vault.revision)}`;
}

/** A screen that has nothing to show while the keys are locked. */
export function lockedScreen(
  words: LockWords,
  Content: ComponentType<ScreenProps>,
): ComponentType<ScreenProps> {
  return function Screen(props) {
    return (
      <div className="tg-screen tg-stack">
        <Unlocked {...props} words={words}>
          <Content {...props} />
        </Unlocked>
      </div>
    );
  };
}

/** The same for a specialists' screen. `what` is behind the lock, such as `'your keys'`. */
export function lockedEnglishScreen(
  what: string,
  Content: ComponentType<ScreenProps>,
): ComponentType<ScreenProps> {
  // not-words: these screens are English.
  const words = {
    absent: `A vault will keep ${what}.`,
    locked: `Unlock them to see ${what}.`,
    purpose: `You are about to see ${what}.`,
  };
  const Locked = lockedScreen(words, Content);
  return function Screen(props) {
    return (
      <English>
        <Locked {...props} />
      </English>
    );
  };
}
