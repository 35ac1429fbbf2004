import type { Template } from '../../certificates/ca-messages.ts';
import type { CertificatePrompts } from '../../certificates/parts.ts';
import { hasCode } from '../../protocol/errors.ts';
import { t } from '../../protocol/language/words.ts';
import { visibleLine } from '../../protocol/text/visible-text.ts';
import { fieldSpecsOf } from '../../protocol/views.ts';
import type { TinguinManager } from '../../tinguin/manager.ts';
import { Text } from '../../tinguin/views/texts.ts';
import { FreeDialog } from '../../tinguin/windows/free-dialog.ts';
import { inRows } from './certificate-words.ts';
import { runPrompt } from './run-prompt.ts';
import { buildForm } from './site-form.ts';

/** An authority's form. It may ask for plain text only, so it cannot pass for a password prompt. */
export function templateDialog({
  title,
  views,
}: Template): [FreeDialog, read: () => { fields: Record<string, string>; typed: string[] }] {
  const plain = views.filter(({ type }) => type === 'Text' || type === 'EditField');
  const form = buildForm(plain);
  const dialog = new FreeDialog(t('Register with the authority'));
  dialog.addText(
    t('{title}. What you enter goes to the authority.', {
      title: visibleLine(title).slice(0, 100),
    }),
  );
  for (const view of form.views) dialog.add(view);
  return [
    dialog,
    () => {
      const { answers, typed } = form.read();
      return {
        typed,
        fields: Object.fromEntries(
          fieldSpecsOf(plain).map(({ name }) => [name, String(answers[name])]),
        ),
      };
    },
  ];
}

export function addFingerprint(dialog: FreeDialog, fingerprint: string, hash = 'SHA-256'): void {
  dialog.addGroup(
    [
      new Text(
        inRows(fingerprint),
        'transparent',
        'currentcolor',
        '0.9375rem ui-monospace, monospace',
      ),
    ],
    t('Its fingerprint, {hash}', { hash }),
  );
}

/**
 * CertificateMan's questions, as FreeDialogs above all of a manager's sessions.
 *
 * ```ts
 * await CertificateMan.init({ prompts: certificateDialogs(TinguinManager) });
 * ```
 */
export function certificateDialogs(manager: TinguinManager): CertificatePrompts {
  const show = <T>(dialog: FreeDialog, work: () => T): Promise<T> =>
    runPrompt(manager, {
      dialog,
      signal: undefined,
      doing: '',
      work: () => Promise.resolve(work()),
    });
  return {
    showFingerprint({ caDN, fingerprint, hash }) {
      const dialog = new FreeDialog(t('Is this the right authority?'));
      dialog.addText(
        t(
          'It calls itself “{name}”, as anyone could. Compare its fingerprint with one that you got in another way.',
          { name: visibleLine(caDN) },
        ),
      );
      addFingerprint(dialog, fingerprint, hash);
      dialog.addCheckBox(t('They are the same'), false, true);
      dialog.endDialog(t('Trust it'), t('Cancel'));
      return show(dialog, () => true).catch((error: unknown) => {
        if (!hasCode(error, 'declined')) throw error;
        return false;
      });
    },
    fillOutTemplate(template) {
      const [dialog, read] = templateDialog(template);
      dialog.endDialog(t('Register'), t('Cancel'));
      return show(dialog, () => read().fields);
    },
  };
}
