import { hasCode } from '../../../protocol/errors.ts';
import { explain } from '../../../protocol/language/problems.ts';
import { t } from '../../../protocol/language/words.ts';
import type { TinguinSession } from '../../../tinguin/session.ts';
import { Text } from '../../../tinguin/views/texts.ts';
import { FreeDialog } from '../../../tinguin/windows/free-dialog.ts';
import { createRequest, verifyReceipt } from '../../../verify/index.ts';
import { newSiteSession } from '../../confirm/admit.ts';
import { confirm } from '../../confirm/confirm.ts';
import type { App } from '../../context/app.ts';

/** TINGUIN plays the site too, by the same steps as a real one. */
async function payAndShowReceipt(app: App, session: TinguinSession): Promise<void> {
  const { origin } = location;
  const request = createRequest({
    type: 'payment',
    payee: { name: t('Sample Bakery') },
    amount: { value: '7.40', currency: 'EUR' },
    items: [
      { label: t('Rye loaf'), quantity: 1, amount: '4.20' },
      { label: t('Croissant'), quantity: 2, amount: '3.20' },
    ],
    reference: t('A sample. No money moves.'),
  });
  const ending = await confirm(
    app,
    { origin, request, via: 'popup', signal: session.signal },
    session,
  );
  if (ending.type === 'unsigned') throw ending.error;
  const { receipt } = ending.value;
  const { claims } = await verifyReceipt(receipt, { request, origin, key: 'first-use' });

  const dialog = new FreeDialog(t('Your receipt'));
  dialog.addText(t("You signed a receipt, and it passed the check that a shop's server makes."));
  dialog.addGroup([new Text(claims.shown.replaceAll('\t', '  '))], t('The words that you signed'));
  dialog.addGroup([new Text(claims.sub)], t('Your key for this site'));
  dialog.addText(t('Each site gets a key of its own, so no two can tell that you are one person.'));
  dialog.endDialog(t('Done'), t('Try again'));
  session.addWindow(dialog);
  if ((await dialog.answer()) === 'left') return;
  session.removeWindow(dialog);
  await payAndShowReceipt(app, session);
}

export function trySamplePayment(app: App): void {
  const { manager } = app;
  const session = newSiteSession(app, t('Sample payment'), location.origin);
  manager.front.choose(session);
  void payAndShowReceipt(app, session)
    .catch((error: unknown) => {
      const isChosen = hasCode(error, 'declined', 'closed');
      manager.setStatusText(isChosen ? t('The sample payment has ended.') : explain(error));
    })
    .finally(() => manager.endSession(session));
}
