import { useCallback, type ReactNode } from 'react';
import { t } from '../../../protocol/language/words.ts';
import { parseRequest } from '../../../protocol/request.ts';
import { deleteReceipt, readKeptRequest } from '../../../vault/receipts/index.ts';
import { verifyReceipt } from '../../../verify/verify-receipt.ts';
import { askFirst } from '../../prompts/ask-first.ts';
import { Button, Problem } from '../parts/controls.tsx';
import { saveFile } from '../parts/save-file.ts';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useLoaded, useWork } from '../parts/use-work.ts';
import type { Entry } from './entries.ts';
import { ReceiptView } from './ReceiptView.tsx';

interface KeptReceiptProps extends ScreenProps {
  entry: Entry;
  /** Where closing it leads. */
  back: string;
  onClose: (wasDeleted: boolean) => void;
}

/** One of the person's receipts, verified anew against the request that was kept with it. */
export function KeptReceipt({ app, session, entry, back, onClose }: KeptReceiptProps): ReactNode {
  const { vault } = app;
  const { id, receipt, claims, title } = entry;
  const verify = useCallback(async () => {
    const request = parseRequest(await readKeptRequest(vault, id));
    const at = claims.iat * 1000;
    await verifyReceipt(receipt, { request, origin: claims.aud, key: 'first-use', at });
    return request;
  }, [vault, id, receipt, claims]);
  const { value: request, problem: failure } = useLoaded(verify);
  const [run, problem] = useWork();

  const day = new Date(claims.iat * 1000).toISOString().slice(0, 10);
  const name = `${day}-${new URL(claims.aud).hostname}-${id.slice(0, 8)}`;

  async function remove(): Promise<void> {
    const text = t(
      'You will have no record of what you signed. The site keeps its copy, which stays valid.',
    );
    const question = {
      title: t('Delete this receipt?'),
      text,
      button: t('Delete'),
      signal: session.signal,
    };
    await askFirst(app, question, () => deleteReceipt(vault, id));
    onClose(true);
  }

  return (
    <>
      <div>
        <Button onClick={() => onClose(false)}>‹ {back}</Button>
      </div>
      <Problem
        text={
          problem ?? (failure && t('This receipt does not verify. {reason}', { reason: failure }))
        }
      />
      <ReceiptView
        app={app}
        title={title}
        claims={claims}
        verdict={request && t('The signature is valid, and the receipt matches its request.')}
      >
        <Button onClick={() => saveFile(`${name}.jws`, receipt, 'application/jose')}>
          {t('Export as .jws')}
        </Button>
        {request && (
          <Button onClick={() => saveFile(`${name}-request.json`, JSON.stringify(request))}>
            {t('Export request')}
          </Button>
        )}
        <Button onClick={() => run(remove)}>{t('Delete…')}</Button>
      </ReceiptView>
    </>
  );
}
