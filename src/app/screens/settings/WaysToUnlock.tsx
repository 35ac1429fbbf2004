import { useCallback, type ReactNode } from 'react';
import { t } from '../../../protocol/language/words.ts';
import { listWays, type PasskeyInfo } from '../../../vault/unlocking/index.ts';
import { canUsePasskeys } from '../../prompts/webauthn.ts';
import { Button, formatTime, Problem } from '../parts/controls.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useFreshness } from '../parts/Unlocked.tsx';
import { useLoaded, useWork } from '../parts/use-work.ts';
import {
  askForNewPassword,
  askForPasskey,
  askToJoinPasskey,
  askToRemovePasskey,
  askToRemovePassword,
} from './prompts.ts';

function describe({ root }: PasskeyInfo): string {
  if (!root || root.isRetired)
    return t('It only unlocks this browser. A new passkey can also hold your keys for sites.');
  const where = root.isSynced
    ? t('Synced to your other devices.')
    : t('Not synced: it is on one device only.');
  const added = root.addedAt ? `${t('Added {time}.', { time: formatTime(root.addedAt) })} ` : '';
  if (root.awaitsBackup)
    return `${added}${where} ${t('Sites get its keys once you have made a backup.')}`;
  const holds = root.isCurrent
    ? t('It holds your keys for sites.')
    : t('It holds older keys for sites.');
  return `${added}${where} ${holds}`;
}

function Line({
  name,
  about,
  children,
}: {
  name: string;
  about: string;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="tg-line">
      <div>
        <b>{name}</b>
        <p className="tg-hint">{about}</p>
      </div>
      {children}
    </li>
  );
}

export function WaysToUnlock(props: ScreenProps): ReactNode {
  const {
    app,
    session: { signal },
  } = props;
  const [run, problem] = useWork();
  const ways = useLoaded(
    useCallback(() => listWays(app.vault), [app]),
    useFreshness(props),
  );
  const mayAdd = useLoaded(canUsePasskeys).value;
  const { hasPassword = false, passkeys = [] } = ways.value ?? {};
  const hasSeveral = passkeys.length + Number(hasPassword) > 1;
  return (
    <section className="tg-card">
      <h2>{t('Ways to unlock')}</h2>
      <ul className="tg-list">
        {passkeys.map((passkey, i) => (
          <Line
            key={passkey.id}
            name={t('Passkey {number}', { number: i + 1 })}
            about={describe(passkey)}
          >
            {hasSeveral && (
              <Button
                aria-label={t('Remove passkey {number}', { number: i + 1 })}
                onClick={() => run(() => askToRemovePasskey(app, signal, passkey))}
              >
                {t('Remove…')}
              </Button>
            )}
          </Line>
        ))}
        {hasPassword && (
          <Line name={t('Password')} about={t('It works in this browser only.')}>
            {hasSeveral && (
              <Button
                aria-label={t('Remove the password')}
                onClick={() => run(() => askToRemovePassword(app, signal))}
              >
                {t('Remove…')}
              </Button>
            )}
          </Line>
        )}
      </ul>
      {passkeys.some(({ root }) => root) && (
        <p className="tg-hint">
          {hasSeveral
            ? t(
                'Do not delete a passkey from your device or password manager. Without a backup, sites would no longer know you on a new device.',
              )
            : t(
                'Do not delete a passkey from your device or password manager. Without a backup, sites would no longer know you on a new device, and nothing would open your keys and receipts here.',
              )}
        </p>
      )}
      <Problem text={problem ?? ways.problem} />
      <div className="tg-row">
        {mayAdd && (
          <Button onClick={() => run(() => askForPasskey(app, signal))}>
            {t('Add a passkey…')}
          </Button>
        )}
        {ways.value && (
          <Button onClick={() => run(() => askForNewPassword(app, signal))}>
            {hasPassword ? t('Change password…') : t('Add a password…')}
          </Button>
        )}
      </div>
      {mayAdd && (
        <div className="tg-links">
          <button type="button" onClick={() => run(() => askToJoinPasskey(app, signal))}>
            {t('Add a passkey that I already have…')}
          </button>
        </div>
      )}
    </section>
  );
}
