import { hasCode } from '../../protocol/errors.ts';
import { explain } from '../../protocol/language/problems.ts';
import { msg, t } from '../../protocol/language/words.ts';
import { createWithPasskey, type PasskeyAnswer } from '../../vault/unlocking/index.ts';
import type { App } from '../context/app.ts';
import { askWay, type Way } from './ask-way.ts';
import type { Occasion } from './occasion.ts';
import { askForPasswordVault, type SetUpPrompt } from './password-set-up.ts';
import { keepVault, lossWarning } from './persistence.ts';
import { askPasskey, canUsePasskeys, PasskeyMaker } from './webauthn.ts';

const CREATE = msg('Create a passkey');
const NEWCOMER = msg(
  'TINGUIN signs with keys that only you have. Choose what protects them. You do this only once.',
);
const RETURNING = msg(
  'The site knows you by a key that is not in this browser. Your passkey or a backup brings it here.',
);

export async function setUpWithPasskey(
  { vault, firsts }: App,
  answer: PasskeyAnswer,
): Promise<void> {
  await createWithPasskey(vault, answer);
  keepVault();
  firsts.setState({ markMadeAt: performance.now() });
}

/**
 * The step that runs after the choice dialog closes. If it returns false, the choice is shown
 * again.
 */
type NextStep = () => Promise<boolean>;

/** The choice between a new passkey, one that the person has, a password and a backup. */
export async function askToSetUp(app: App, prompt: SetUpPrompt, occasion: Occasion): Promise<void> {
  const { manager } = app;
  const { signal } = prompt;
  const submit: SetUpPrompt['submit'] = async (setUp) => {
    await prompt.submit(setUp);
    app.firsts.setState({ markMadeAt: performance.now() });
  };
  const byPassword =
    (problem?: string): NextStep =>
    () =>
      askForPasswordVault(manager, { ...prompt, submit }, problem).then(() => true);
  if (!(await canUsePasskeys())) {
    await byPassword()();
    return;
  }

  let problem: string | undefined;
  const orBack =
    (work: () => Promise<unknown>): NextStep =>
    () =>
      work().then(
        () => true,
        (error: unknown) => {
          if (signal?.aborted || hasCode(error, 'vault-exists')) throw error;
          problem = hasCode(error, 'declined') ? undefined : explain(error);
          return false;
        },
      );
  const maker = new PasskeyMaker(t(CREATE));
  const create: Way<NextStep> = {
    label: t(CREATE),
    hint: t('Your fingerprint, face or screen lock. Nothing to type.'),
    take: (touch) =>
      maker.make(touch).then(
        (answer) => orBack(() => setUpWithPasskey(app, answer)),
        (error: unknown) => {
          if (!hasCode(error, 'unsupported')) throw error;
          return byPassword(`${explain(error)} ${t('A password works instead.')}`);
        },
      ),
  };
  const reuse: Way<NextStep> = {
    label: t('Use my passkey'),
    hint: t('If you have used TINGUIN before, on any device.'),
    async take(touch) {
      const answer = await askPasskey([], touch);
      if (!occasion.takeOtherPasskey) return orBack(() => setUpWithPasskey(app, answer));
      await occasion.takeOtherPasskey(answer);
      return () => Promise.resolve(true);
    },
  };
  const restore = orBack(async () => (await import('./recovery.ts')).askToRestore(app, signal));
  const reminder = occasion.isKnownToSite ? t(RETURNING) : lossWarning();
  const ways: Way<NextStep>[] = [
    ...(reminder ? [reuse, create] : [create, reuse]),
    {
      name: 'password',
      label: t('Use a password'),
      hint: t('Your keys then stay in this browser.'),
      take: () => byPassword(),
    },
    { label: t('Restore a backup'), isMinor: true, take: () => restore },
  ];
  const title = reminder ? t('Bring your keys to this browser') : t('One step first: your keys');
  for (let isDone = false; !isDone;) {
    isDone = await (
      await askWay(manager, { title, text: reminder ?? t(NEWCOMER), ways, problem, signal })
    )();
  }
}
