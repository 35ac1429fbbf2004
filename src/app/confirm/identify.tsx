import type { ReactNode } from 'react';
import { CertificateStore, type StoredCertificate } from '../../certificates/certificate-store.ts';
import { pathOf, receiptKeys, whyNotForReceipts } from '../../certificates/for-receipts.ts';
import { findDer } from '../../certificates/x509/der-files.ts';
import { toBase64 } from '../../protocol/encodings.ts';
import { TinguinError } from '../../protocol/errors.ts';
import { problem } from '../../protocol/language/problems.ts';
import { locale, t } from '../../protocol/language/words.ts';
import { MAX_CHAIN_CERTIFICATES } from '../../protocol/limits.ts';
import { note, visibleLine } from '../../protocol/text/visible-text.ts';
import { Approval } from '../../tinguin/windows/approval.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import type { CertifiedKey } from '../../vault/sites/index.ts';
import type { App } from '../context/app.ts';
import { inLines, issuerOf } from '../prompts/certificate-words.ts';
import { runPrompt } from '../prompts/run-prompt.ts';
import type { Confirmation } from './confirmation.ts';
import type { Presentation } from './requests/presentation.ts';

const bare = (fingerprint: string): string => fingerprint.replaceAll(':', '').toLowerCase();

/** No authority is asked, so none learns which sites the person visits. The site checks for revocation. */
async function usableCertificates(
  store: CertificateStore,
  accepted: string[] | undefined,
): Promise<StoredCertificate[]> {
  const [keys, authorities] = [await receiptKeys(store), await store.authorities()];
  const stored = await store.certificates();
  const usable = [];
  for (const each of stored) {
    if (whyNotForReceipts(each, keys)) continue;
    const chain = await pathOf(each, stored).catch(() => undefined);
    if (!chain) continue;
    const above = [
      ...chain.slice(1),
      ...authorities.filter(({ userDN }) => chain.some(({ caDN }) => caDN === userDN)),
    ];
    if (
      !accepted ||
      above.some(({ fingerprint }) => accepted.map(bare).includes(bare(fingerprint)))
    )
      usable.push({
        ...each,
        chain: chain
          .slice(1)
          .map(({ pem }) => pem)
          .join(''),
      });
  }
  return usable.sort((a, b) => b.notBefore.localeCompare(a.notBefore));
}

function disclosure(certificate: StoredCertificate): string {
  const date = new Intl.DateTimeFormat(locale(), { dateStyle: 'long' }).format(
    new Date(certificate.notAfter),
  );
  // Translators: Who issued a certificate, and how long it is valid.
  const source = t('From {issuer}, until {date}', { issuer: issuerOf(certificate), date });
  return `${inLines(certificate.subject)}\n${source}`;
}

/** The name is an element of its own, so that it cannot reorder the words around it. */
function signedAs(name: string): ReactNode {
  const [before, after] = t('Signed as {name}', { name: '{name}' }).split('{name}');
  return (
    <>
      {before}
      <bdi>{name}</bdi>
      {after}
    </>
  );
}

/**
 * Asks which certificate to sign with. Having none is reported as `declined`, so that the site
 * cannot tell it from a refusal.
 */
async function choose(
  app: App,
  { origin, signal }: Confirmation,
  usable: StoredCertificate[],
): Promise<StoredCertificate> {
  const dialog = new FreeDialog(t('This site asks who you are'));
  const options = usable.map((certificate) => ({
    certificate,
    toString: () => disclosure(certificate),
  }));
  dialog.addText(
    usable.length > 0
      ? t(
          '{origin} will learn all that the certificate says. Sites that see the same certificate can tell that you are one person.',
          { origin },
        )
      : t(
          'You have no certificate that {origin} accepts. Get one, and then ask the site again. For now, it hears only that you declined.',
          { origin },
        ),
  );
  // Translators: The heading of a list of certificates.
  const choice = usable.length > 0 ? dialog.addRadioGroup(t('Sign with'), options) : undefined;
  dialog.endDialog(choice ? t('Continue') : t('Get a certificate'), t('Decline'));
  const chosen = await runPrompt(app.manager, {
    dialog,
    signal,
    doing: '',
    work: () => Promise.resolve(choice?.selected()?.certificate),
  });
  if (chosen) return chosen;
  // not-words
  app.openScreen('Certificates');
  throw new TinguinError('declined', 'The person cancelled.');
}

/** Lets the person pick a certificate, and adds it to what they approve. The vault must be unlocked. */
export async function identify(
  app: App,
  ask: Confirmation,
  presentation: Presentation,
): Promise<Presentation> {
  const store = new CertificateStore(app.vault);
  const certificate = await choose(
    app,
    ask,
    await usableCertificates(store, ask.request.signer?.authorities),
  );
  const { subject, userDN, pem, chain, keyId } = certificate;
  const names = visibleLine(subject.email ? `${userDN}, ${subject.email}` : userDN);
  const { approval, read } = presentation;

  const draw = (own: Approval): ReactNode => (
    <>
      {approval.draw(own) as ReactNode}
      <details className="tg-note tg-signer">
        <summary>
          {signedAs(visibleLine(subject.name ?? subject.email ?? subject.organization ?? userDN))}
        </summary>
        <bdi>{names}</bdi>
      </details>
    </>
  );
  async function certified(): Promise<CertifiedKey> {
    const key = (await receiptKeys(store)).get(keyId);
    if (!key) throw problem('no-key', "The certificate's key is no longer in your vault.");
    const x5c = findDer(pem + chain, 'certificate')
      .slice(0, MAX_CHAIN_CERTIFICATES)
      .map(toBase64);
    return { key: (await store.keys.read(key)).jwk, x5c };
  }
  return {
    ...presentation,
    certified,
    approval: new Approval(approval.title, draw, approval.store.getState().views),
    read() {
      const approved = read();
      return {
        ...approved,
        claims: {
          ...approved.claims,
          // not-words: A receipt's notes are English in every language.
          shown: `${approved.claims.shown}\n${note(`Signed as ${names}`)}`,
        },
      };
    },
  };
}
