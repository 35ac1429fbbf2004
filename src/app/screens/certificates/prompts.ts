import * as v from 'valibot';
import type { TemplateKind } from '../../../certificates/ca-messages.ts';
import type {
  Authority,
  Registration,
  StoredCertificate,
} from '../../../certificates/certificate-store.ts';
import type { CertificateMan } from '../../../certificates/certificateman.ts';
import type { Certificate } from '../../../certificates/x509/certificate.ts';
import { cryptoManOver } from '../../../crypto/cryptoman.ts';
import { hasCode } from '../../../protocol/errors.ts';
import { isCalendarDay } from '../../../protocol/payment/payment.ts';
import type { EditField } from '../../../tinguin/views/fields.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import type { CryptoKeyInfo } from '../../../vault/keys/index.ts';
import { templateDialog } from '../../prompts/certificate-dialogs.ts';
import { labelled, TYPE_WORDS } from '../../prompts/certificate-words.ts';
import { refuseVaultPassword } from '../../prompts/typed-text.ts';
import { ask } from '../parts/ask.ts';
import type { ScreenProps } from '../parts/screen-props.ts';

export interface CertificatesContext extends ScreenProps {
  man: CertificateMan;
}

export const ASKING = 'Asking the authority…';

/** Labels for a RadioGroup or PopupGroup, each with its key. */
export function choicesOf<Key extends string>(
  words: Record<Key, string>,
): { key: Key; toString: () => string }[] {
  return (Object.keys(words) as Key[]).map((key) => ({ key, toString: () => words[key] }));
}

/** The authorities that this TINGUIN's host suggests in `authorities.json`. */
export async function suggestedAuthorities(): Promise<string[]> {
  const list: unknown = await fetch('authorities.json')
    .then((response) => response.json())
    .catch(() => []);
  return v.is(v.array(v.string()), list) ? list : [];
}

export async function askToTrust(
  { man }: CertificatesContext,
  certificate: Certificate,
  url?: string,
): Promise<void> {
  if (await man.showFingerprint(certificate)) await man.installTrustedPK(certificate, { url });
}

export async function askForAuthority(
  context: CertificatesContext,
  known: Authority[],
): Promise<void> {
  const suggested = (await suggestedAuthorities()).find(
    (url) => !known.some((each) => each.url === url),
  );
  const dialog = new FreeDialog('Add an authority');
  const address = dialog.addEditField('Address', suggested ?? '', true, true);
  dialog.endDialog('Continue', 'Cancel');
  const certificate = await ask(
    context,
    dialog,
    () => context.man.getTrustedPK(address.getValue()),
    ASKING,
  );
  await askToTrust(context, certificate, address.getValue());
}

/** A registration that could not be sent is kept, and the screen offers to send it again. */
export async function askToRegister(
  context: CertificatesContext,
  authority: Authority,
  kind: TemplateKind,
): Promise<void> {
  const { man, app, session } = context;
  const template = await man.sendTemplateRequest(authority, kind);
  const [dialog, read] = templateDialog(template);
  const usable = [...(await man.store.secretKeys()).values()].filter(
    ({ algorithm }) => algorithm !== 'HPKE-X25519',
  );
  const keys = [undefined, ...usable].map((key) => ({
    key,
    toString: () => (key ? `${key.name} (${key.algorithm})` : 'A new key'),
  }));
  const choice = usable.length > 0 ? dialog.addPopupGroup(keys, 'Key') : undefined;
  dialog.endDialog('Register', 'Cancel');

  let made: CryptoKeyInfo | undefined;
  async function send(): Promise<void> {
    const { fields, typed } = read();
    await refuseVaultPassword(app, typed, session.signal);
    const name = `Certified: ${fields.name ?? ''}`.slice(0, 80);
    const key =
      choice?.selected()?.key ??
      (made ??= (await cryptoManOver(app.vault).generatePubKeyPair('ECDSA-P-256', { name }))
        .secKeyInfo);
    await man.sendFilledTemplate(authority, template, fields, key).catch((error: unknown) => {
      if (!hasCode(error, 'unreachable', 'busy')) throw error;
      app.manager.setStatusText(error.message);
    });
  }
  await ask(context, dialog, send, ASKING);
}

function addEndDay(dialog: FreeDialog): () => string | undefined {
  const example = `${new Date().getFullYear()}-12-31`;
  const field: EditField = dialog
    .addEditField('Valid until', '', false, true)
    .setHint(`A day such as ${example}. Empty means the usual time.`);
  field.setValidator((text) =>
    text === '' || isCalendarDay(text) ? undefined : `Write a day as ${example}.`,
  );
  return () =>
    field.getValue() ? new Date(`${field.getValue()}T23:59:59`).toISOString() : undefined;
}

export function askToFetch(
  context: CertificatesContext,
  registration: Registration,
): Promise<StoredCertificate> {
  const dialog = new FreeDialog('Get your certificate');
  const type =
    registration.kind === 'person'
      ? dialog.addRadioGroup('It says', choicesOf(TYPE_WORDS))
      : undefined;
  const notAfter = addEndDay(dialog);
  dialog.endDialog('Get it', 'Cancel');
  return ask(
    context,
    dialog,
    () =>
      context.man.issueCertificateRequest(registration, {
        type: type?.selected()?.key,
        notAfter: notAfter(),
      }),
    ASKING,
  );
}

export async function askToRenew(
  context: CertificatesContext,
  certificate: Certificate,
  registration: Registration | undefined,
): Promise<StoredCertificate | null> {
  const { man, app, session } = context;
  const old = registration && (await man.getRegistration(registration)).fields;
  const dialog = new FreeDialog('Renew the certificate');
  const notAfter = addEndDay(dialog);
  if (old) dialog.addText("A change to these waits for the authority's operator.");
  const fields = Object.entries(old ?? {}).map(
    ([name, text]) =>
      [
        name,
        dialog.addEditField(Object.keys(labelled({ [name]: '' }))[0] ?? name, text, false, true),
      ] as const,
  );
  dialog.endDialog('Renew', 'Cancel');
  async function send(): Promise<StoredCertificate | null> {
    const answers = Object.fromEntries(fields.map(([name, field]) => [name, field.getValue()]));
    await refuseVaultPassword(
      app,
      Object.values(answers).filter((text) => !Object.values(old ?? {}).includes(text)),
      session.signal,
    );
    return man.sendChangeCertificateRequest(certificate, {
      notAfter: notAfter(),
      fields: old && answers,
    });
  }
  return ask(context, dialog, send, ASKING);
}

const REASON_WORDS = {
  keyCompromise: 'Someone else may have the key',
  affiliationChanged: 'What it says is no longer true',
  cessationOfOperation: 'It is no longer needed',
  superseded: 'A newer one replaces it',
};

export function askToRevoke(
  props: ScreenProps,
  revoke: (reason: keyof typeof REASON_WORDS | undefined) => Promise<unknown>,
): Promise<unknown> {
  const dialog = new FreeDialog('Revoke the certificate?');
  dialog.addText(
    'Sites will refuse it from now on, and that cannot be undone. Unless a newer one replaces it, its registration and all its other certificates end too.',
  );
  const reason = dialog.addRadioGroup('Why', choicesOf(REASON_WORDS));
  dialog.endDialog('Revoke', 'Cancel');
  return ask(props, dialog, () => revoke(reason.selected()?.key), ASKING);
}
