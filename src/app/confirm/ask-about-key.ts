import { problem } from '../../protocol/language/problems.ts';
import { t } from '../../protocol/language/words.ts';
import { holdsListedKey, type Consent, type Obstacle } from '../../vault/sites/index.ts';
import type { PasskeyAnswer } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import { askWay, type Way } from '../prompts/ask-way.ts';
import { askPasskey, canUsePasskeys } from '../prompts/webauthn.ts';
import type { Confirmation } from './confirmation.ts';

/** What the person has chosen. */
type Remedy = { consent: Consent } | { guest: PasskeyAnswer } | { restore: true };

const newKey = (): Way<Remedy> => ({
  name: 'new-key',
  label: t('Sign with a new key'),
  hint: t('The site may refuse it, or first ask you to prove who you are.'),
  take: () => ({ consent: 'new-key' }),
});

function askAboutForgottenKey({ manager }: App, { origin, signal }: Confirmation): Promise<Remedy> {
  return askWay<Remedy>(manager, {
    title: t('You had forgotten this site'),
    text: t(
      '{origin} asks for the key that you used before you chose Forget. Nothing is signed yet.',
      { origin },
    ),
    ways: [
      newKey(),
      {
        label: t('Sign with the old key'),
        hint: t('The site will know that it is you.'),
        take: () => ({ consent: 'forgotten-key' }),
      },
    ],
    signal,
  });
}

/** Says why the key that the site expects cannot sign, before anything is signed. */
export async function askAboutKey(
  app: App,
  ask: Confirmation,
  obstacle: Obstacle,
): Promise<Remedy> {
  if (obstacle === 'forgotten') return askAboutForgottenKey(app, ask);
  const { origin, request, signal } = ask;
  const passkey: Way<Remedy> = {
    label: t('Use my passkey'),
    hint: t('The one that you have used for this site.'),
    async take(touch) {
      const guest = await askPasskey([], touch);
      if (await holdsListedKey(guest, origin, request.keys ?? [])) return { guest };
      throw problem(
        'no-key',
        'That passkey does not hold the key that the site knows. If it is the right one, try it on the device where you made it.',
      );
    },
  };
  const backup: Way<Remedy> = { label: t('Restore a backup'), take: () => ({ restore: true }) };
  const isUnlisted = obstacle === 'unlisted';
  return askWay(app.manager, {
    title: t('The site knows you by another key'),
    text: isUnlisted
      ? t('{origin} asks for a key that is not in this browser. Nothing is signed yet.', { origin })
      : t("This browser's record of your key for {origin} is damaged. Nothing is signed yet.", {
          origin,
        }),
    ways: [
      ...(isUnlisted && (await canUsePasskeys()) ? [passkey] : []),
      // A guest's backup has no place in someone else's vault.
      ...(app.vault.state.getState().status === 'locked' ? [] : [backup]),
      newKey(),
    ],
    signal,
  });
}
