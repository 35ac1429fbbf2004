import type { ReactNode } from 'react';
import { useStore } from 'zustand';
import { unlock } from '../../prompts/unlock.ts';
import { Button, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { unlockLabel } from '../parts/Unlocked.tsx';
import { useWork } from '../parts/use-work.ts';

/** Offers the vault's keys to someone who is working without them. */
export function KeysNote({ app, session }: ScreenProps): ReactNode {
  const { status, hasPasskey } = useStore(app.vault.state);
  const [run, problem] = useWork();
  const isAbsent = status === 'absent';
  const ask = (): Promise<void> =>
    unlock(app, { signal: session.signal, purpose: 'You are about to see your keys for files.' });
  return (
    <div className="tg-card">
      <p>
        {isAbsent
          ? 'A passphrase needs no vault. A vault would keep keys for files, so that you need none.'
          : 'Your keys are locked. A passphrase works without them.'}
      </p>
      <Problem text={problem} />
      <div>
        <Button onClick={() => run(ask)}>
          {isAbsent ? 'Set up now' : unlockLabel(hasPasskey)}
        </Button>
      </div>
    </div>
  );
}
