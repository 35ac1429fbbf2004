import type { ComponentType, ReactNode } from 'react';
import { useStore } from 'zustand';
import { unlock } from '../../prompts/unlock.ts';
import { Button, Empty, Problem } from './controls.tsx';
import type { ScreenProps } from './screen-props.ts';
import { useWork } from './use-work.ts';

interface UnlockedProps extends ScreenProps {
  /** What is behind the lock, such as `'your receipts'`. */
  what: string;
  children: ReactNode;
}

export const unlockLabel = (hasPasskey = false): string =>
  hasPasskey ? 'Unlock now' : 'Enter password';

/** Draws its children only while the keys are unlocked, so that locking drops what they hold. */
export function Unlocked({ app, session, what, children }: UnlockedProps): ReactNode {
  const { status, hasPasskey } = useStore(app.vault.state);
  const [run, problem] = useWork();
  if (status === 'unlocked') return children;
  const isAbsent = status === 'absent';
  const ask = (): Promise<void> =>
    unlock(app, { signal: session.signal, purpose: `to see ${what}` });
  return (
    <Empty title={isAbsent ? 'You have no vault yet' : 'Your keys are locked'}>
      <p>{isAbsent ? `A vault will keep ${what}.` : `Unlock them to see ${what}.`}</p>
      <Problem text={problem} />
      <Button primary onClick={() => run(ask)}>
        {isAbsent ? 'Set up now' : unlockLabel(hasPasskey)}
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
  what: string,
  Content: ComponentType<ScreenProps>,
): ComponentType<ScreenProps> {
  return function Screen(props) {
    return (
      <div className="tg-screen tg-stack">
        <Unlocked {...props} what={what}>
          <Content {...props} />
        </Unlocked>
      </div>
    );
  };
}
