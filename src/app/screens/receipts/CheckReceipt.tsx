import { useState, type ReactNode } from 'react';
import { readAll } from '../../../primitives/data.ts';
import { msg, t } from '../../../protocol/language/words.ts';
import { MAX_RECEIPT_FILE_BYTES } from '../../../protocol/limits.ts';
import type { ReceiptClaims } from '../../../protocol/receipt.ts';
import { decodeText } from '../../../protocol/text/decode-text.ts';
import { findReceipt } from '../../../verify/find-receipt.ts';
import { readReceipt } from '../../../verify/read-receipt.ts';
import { Problem } from '../parts/controls.tsx';
import { DropZone } from '../parts/DropZone.tsx';
import type { ScreenProps } from '../parts/screen-props.ts';
import { useWork } from '../parts/use-work.ts';
import { ReceiptView } from './ReceiptView.tsx';

const VERDICT = msg('The signature is valid: nothing was changed after the key below signed.');

/** Reads anyone's receipt. It needs no vault. */
export function CheckReceipt({ app }: ScreenProps): ReactNode {
  const [claims, setClaims] = useState<ReceiptClaims>();
  const [run, problem] = useWork();

  async function check(file: File): Promise<void> {
    setClaims(undefined);
    const text = decodeText(await readAll(file, MAX_RECEIPT_FILE_BYTES));
    setClaims((await readReceipt(findReceipt(text))).claims);
  }

  return (
    <>
      <DropZone
        label={t('Drop or paste a receipt here')}
        button={t('Check')}
        onFile={(file) => run(() => check(file))}
      />
      <Problem text={problem} />
      {claims && (
        <ReceiptView app={app} title={t('A signed receipt')} claims={claims} verdict={t(VERDICT)} />
      )}
    </>
  );
}
