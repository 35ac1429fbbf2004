import { certificateManOver } from '../../../certificates/certificateman.ts';
import { hasCode } from '../../../protocol/errors.ts';
import { problem } from '../../../protocol/language/problems.ts';
import { t } from '../../../protocol/language/words.ts';
import { checkCertified } from '../../../statements/certified-partner.ts';
import type { Partner } from '../../../statements/parties.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { readSeal, setSeal, type Seal } from '../../../vault/sites/index.ts';
import type { App } from '../../context/app.ts';
import { addFingerprint } from '../../prompts/certificate-dialogs.ts';
import { runPrompt } from '../../prompts/run-prompt.ts';
import { publishedKeys } from './published-keys.ts';

/** The authority that vouches for the server. A certificate from one that is not trusted counts as none. */
async function authorityOf(
  { vault }: App,
  origin: string,
  server: Partner,
): Promise<string | undefined> {
  try {
    return (await checkCertified(certificateManOver(vault), server, origin)).caDN;
  } catch (error) {
    if (hasCode(error, 'no-certificate', 'untrusted')) return undefined;
    throw error;
  }
}

function firstUse(origin: string, keyId: string): FreeDialog {
  const dialog = new FreeDialog(t("Is this the site's server?"));
  dialog.addText(
    t(
      'What you enter will go to the server of {origin}, past its page. No authority of yours vouches for that server, so compare its fingerprint with one that the site has given you elsewhere. You are asked only once.',
      { origin },
    ),
  );
  addFingerprint(dialog, keyId);
  dialog.endDialog(t('Accept key'), t('Decline'));
  return dialog;
}

function changed(origin: string, keyId: string, known: Seal): FreeDialog {
  const dialog = new FreeDialog(t('Warning: this server has changed'));
  const what = known.caDN
    ? t('The server of {origin} no longer shows a certificate that you trust.', { origin })
    : known.isPublished
      ? t('The server of {origin} no longer publishes its key, as it did before.', { origin })
      : t('The server of {origin} shows another key than the one that you accepted.', { origin });
  dialog.addText(
    `${what} ${t('Someone may be trying to steal what you enter.')}`,
    'var(--tg-danger-wash)',
    'var(--tg-danger)',
  );
  addFingerprint(dialog, keyId);
  dialog.addCheckBox(
    t('The site has confirmed this fingerprint to me, and not on its page'),
    false,
    true,
  );
  dialog.endDialog(t('Accept new key'), t('Decline'));
  return dialog;
}

/** Decides whether a server speaks for an origin, asking the person if need be, and remembers it. */
export async function trustServer(
  app: App,
  origin: string,
  server: Partner,
  signal: AbortSignal,
): Promise<Seal> {
  const { keyId } = server;
  const [known, caDN] = [await readSeal(app.vault, origin), await authorityOf(app, origin, server)];
  const listed = caDN === undefined ? await publishedKeys(origin) : undefined;
  if (listed && !listed.includes(keyId))
    throw problem(
      'untrusted',
      'The server that answered has a key that {origin} has not published.',
      { origin },
    );

  // Warn if a known key is no longer certified or published. Otherwise a revoked key could pass by
  // omitting its certificate, or by blocking the well-known file.
  const wasCertified = known?.keyId === keyId && known.caDN !== undefined;
  const isAccepted = known?.keyId === keyId && !wasCertified && !known.isPublished;
  if (caDN === undefined && !isAccepted && (!listed || wasCertified)) {
    const dialog = known ? changed(origin, keyId, known) : firstUse(origin, keyId);
    await runPrompt(app.manager, { dialog, signal, doing: '', work: () => Promise.resolve() });
  }
  const seal = { origin, keyId, caDN, ...(listed && { isPublished: true }) };
  await setSeal(app.vault, origin, seal);
  return seal;
}
